//! Each mutant, with each property that it breaks.

/// Invokes `callback!(Variant, property, (argument: Type, ...));` for each of the 53 tasks.
#[macro_export]
macro_rules! bst_tasks {
    ($callback:ident) => {
        $callback!(Insert1, insert_post, (t: Tree, k: i32, k2: i32, v: bool));
        $callback!(Insert1, insert_model, (t: Tree, k: i32, v: bool));
        $callback!(Insert1, insert_insert, (t: Tree, k: i32, k2: i32, v: bool, v2: bool));
        $callback!(Insert1, delete_insert, (t: Tree, k: i32, k2: i32, v: bool));
        $callback!(Insert1, insert_union, (t: Tree, t2: Tree, k: i32, v: bool));
        $callback!(Insert1, union_delete_insert, (t: Tree, t2: Tree, k: i32, v: bool));
        $callback!(Insert2, insert_post, (t: Tree, k: i32, k2: i32, v: bool));
        $callback!(Insert2, insert_model, (t: Tree, k: i32, v: bool));
        $callback!(Insert2, insert_insert, (t: Tree, k: i32, k2: i32, v: bool, v2: bool));
        $callback!(Insert2, insert_delete, (t: Tree, k: i32, k2: i32, v: bool));
        $callback!(Insert2, delete_insert, (t: Tree, k: i32, k2: i32, v: bool));
        $callback!(Insert2, insert_union, (t: Tree, t2: Tree, k: i32, v: bool));
        $callback!(Insert2, union_delete_insert, (t: Tree, t2: Tree, k: i32, v: bool));
        $callback!(Insert3, insert_post, (t: Tree, k: i32, k2: i32, v: bool));
        $callback!(Insert3, insert_model, (t: Tree, k: i32, v: bool));
        $callback!(Insert3, insert_insert, (t: Tree, k: i32, k2: i32, v: bool, v2: bool));
        $callback!(Insert3, insert_delete, (t: Tree, k: i32, k2: i32, v: bool));
        $callback!(Insert3, insert_union, (t: Tree, t2: Tree, k: i32, v: bool));
        $callback!(Insert3, union_delete_insert, (t: Tree, t2: Tree, k: i32, v: bool));
        $callback!(Delete4, delete_post, (t: Tree, k: i32, k2: i32));
        $callback!(Delete4, delete_model, (t: Tree, k: i32));
        $callback!(Delete4, insert_delete, (t: Tree, k: i32, k2: i32, v: bool));
        $callback!(Delete4, delete_insert, (t: Tree, k: i32, k2: i32, v: bool));
        $callback!(Delete4, delete_delete, (t: Tree, k: i32, k2: i32));
        $callback!(Delete4, delete_union, (t: Tree, t2: Tree, k: i32));
        $callback!(Delete4, union_delete_insert, (t: Tree, t2: Tree, k: i32, v: bool));
        $callback!(Delete5, delete_post, (t: Tree, k: i32, k2: i32));
        $callback!(Delete5, delete_model, (t: Tree, k: i32));
        $callback!(Delete5, delete_insert, (t: Tree, k: i32, k2: i32, v: bool));
        $callback!(Delete5, delete_delete, (t: Tree, k: i32, k2: i32));
        $callback!(Delete5, delete_union, (t: Tree, t2: Tree, k: i32));
        $callback!(Delete5, union_delete_insert, (t: Tree, t2: Tree, k: i32, v: bool));
        $callback!(Union6, union_valid, (t: Tree, t2: Tree));
        $callback!(Union6, union_post, (t: Tree, t2: Tree, k: i32));
        $callback!(Union6, union_model, (t: Tree, t2: Tree));
        $callback!(Union6, insert_union, (t: Tree, t2: Tree, k: i32, v: bool));
        $callback!(Union6, delete_union, (t: Tree, t2: Tree, k: i32));
        $callback!(Union6, union_delete_insert, (t: Tree, t2: Tree, k: i32, v: bool));
        $callback!(Union6, union_idempotent, (t: Tree));
        $callback!(Union6, union_associative, (t: Tree, t2: Tree, t3: Tree));
        $callback!(Union7, union_valid, (t: Tree, t2: Tree));
        $callback!(Union7, union_post, (t: Tree, t2: Tree, k: i32));
        $callback!(Union7, union_model, (t: Tree, t2: Tree));
        $callback!(Union7, insert_union, (t: Tree, t2: Tree, k: i32, v: bool));
        $callback!(Union7, delete_union, (t: Tree, t2: Tree, k: i32));
        $callback!(Union7, union_delete_insert, (t: Tree, t2: Tree, k: i32, v: bool));
        $callback!(Union7, union_associative, (t: Tree, t2: Tree, t3: Tree));
        $callback!(Union8, union_post, (t: Tree, t2: Tree, k: i32));
        $callback!(Union8, union_model, (t: Tree, t2: Tree));
        $callback!(Union8, insert_union, (t: Tree, t2: Tree, k: i32, v: bool));
        $callback!(Union8, delete_union, (t: Tree, t2: Tree, k: i32));
        $callback!(Union8, union_delete_insert, (t: Tree, t2: Tree, k: i32, v: bool));
        $callback!(Union8, union_associative, (t: Tree, t2: Tree, t3: Tree));
    };
}
