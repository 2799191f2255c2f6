//! Each mutant, with each property that it breaks.

/// Invokes `callback!(Variant, property, (argument: Type, ...));` for each of the 58 tasks.
#[macro_export]
macro_rules! rbt_tasks {
    ($callback:ident) => {
        $callback!(Insert1, insert_post, (t: Tree, k: i32, k2: i32, v: bool));
        $callback!(Insert1, insert_model, (t: Tree, k: i32, v: bool));
        $callback!(Insert1, insert_insert, (t: Tree, k: i32, k2: i32, v: bool, v2: bool));
        $callback!(Insert1, delete_insert, (t: Tree, k: i32, k2: i32, v: bool));
        $callback!(Insert2, insert_post, (t: Tree, k: i32, k2: i32, v: bool));
        $callback!(Insert2, insert_model, (t: Tree, k: i32, v: bool));
        $callback!(Insert2, insert_insert, (t: Tree, k: i32, k2: i32, v: bool, v2: bool));
        $callback!(Insert2, insert_delete, (t: Tree, k: i32, k2: i32, v: bool));
        $callback!(Insert2, delete_insert, (t: Tree, k: i32, k2: i32, v: bool));
        $callback!(Insert3, insert_post, (t: Tree, k: i32, k2: i32, v: bool));
        $callback!(Insert3, insert_model, (t: Tree, k: i32, v: bool));
        $callback!(Insert3, insert_insert, (t: Tree, k: i32, k2: i32, v: bool, v2: bool));
        $callback!(Insert3, insert_delete, (t: Tree, k: i32, k2: i32, v: bool));
        $callback!(Delete4, delete_post, (t: Tree, k: i32, k2: i32));
        $callback!(Delete4, delete_model, (t: Tree, k: i32));
        $callback!(Delete4, insert_delete, (t: Tree, k: i32, k2: i32, v: bool));
        $callback!(Delete4, delete_insert, (t: Tree, k: i32, k2: i32, v: bool));
        $callback!(Delete4, delete_delete, (t: Tree, k: i32, k2: i32));
        $callback!(Delete5, delete_post, (t: Tree, k: i32, k2: i32));
        $callback!(Delete5, delete_model, (t: Tree, k: i32));
        $callback!(Delete5, delete_insert, (t: Tree, k: i32, k2: i32, v: bool));
        $callback!(Delete5, delete_delete, (t: Tree, k: i32, k2: i32));
        $callback!(MiscolorInsert, insert_valid, (t: Tree, k: i32, v: bool));
        $callback!(MiscolorInsert, delete_insert, (t: Tree, k: i32, k2: i32, v: bool));
        $callback!(NoBalanceInsert1, insert_valid, (t: Tree, k: i32, v: bool));
        $callback!(NoBalanceInsert1, insert_delete, (t: Tree, k: i32, k2: i32, v: bool));
        $callback!(NoBalanceInsert1, delete_insert, (t: Tree, k: i32, k2: i32, v: bool));
        $callback!(NoBalanceInsert2, insert_valid, (t: Tree, k: i32, v: bool));
        $callback!(NoBalanceInsert2, insert_delete, (t: Tree, k: i32, k2: i32, v: bool));
        $callback!(NoBalanceInsert2, delete_insert, (t: Tree, k: i32, k2: i32, v: bool));
        $callback!(MiscolorDelete, delete_valid, (t: Tree, k: i32));
        $callback!(MiscolorBalLeft, delete_valid, (t: Tree, k: i32));
        $callback!(MiscolorBalLeft, delete_delete, (t: Tree, k: i32, k2: i32));
        $callback!(MiscolorBalRight, delete_valid, (t: Tree, k: i32));
        $callback!(MiscolorBalRight, delete_delete, (t: Tree, k: i32, k2: i32));
        $callback!(MiscolorJoin1, delete_valid, (t: Tree, k: i32));
        $callback!(MiscolorJoin2, delete_valid, (t: Tree, k: i32));
        $callback!(MiscolorJoin2, delete_delete, (t: Tree, k: i32, k2: i32));
        $callback!(SwapCd, insert_valid, (t: Tree, k: i32, v: bool));
        $callback!(SwapCd, delete_valid, (t: Tree, k: i32));
        $callback!(SwapCd, insert_post, (t: Tree, k: i32, k2: i32, v: bool));
        $callback!(SwapCd, delete_post, (t: Tree, k: i32, k2: i32));
        $callback!(SwapCd, insert_model, (t: Tree, k: i32, v: bool));
        $callback!(SwapCd, delete_model, (t: Tree, k: i32));
        $callback!(SwapCd, insert_insert, (t: Tree, k: i32, k2: i32, v: bool, v2: bool));
        $callback!(SwapCd, insert_delete, (t: Tree, k: i32, k2: i32, v: bool));
        $callback!(SwapCd, delete_insert, (t: Tree, k: i32, k2: i32, v: bool));
        $callback!(SwapCd, delete_delete, (t: Tree, k: i32, k2: i32));
        $callback!(SwapBc, insert_valid, (t: Tree, k: i32, v: bool));
        $callback!(SwapBc, delete_valid, (t: Tree, k: i32));
        $callback!(SwapBc, insert_post, (t: Tree, k: i32, k2: i32, v: bool));
        $callback!(SwapBc, delete_post, (t: Tree, k: i32, k2: i32));
        $callback!(SwapBc, insert_model, (t: Tree, k: i32, v: bool));
        $callback!(SwapBc, delete_model, (t: Tree, k: i32));
        $callback!(SwapBc, insert_insert, (t: Tree, k: i32, k2: i32, v: bool, v2: bool));
        $callback!(SwapBc, insert_delete, (t: Tree, k: i32, k2: i32, v: bool));
        $callback!(SwapBc, delete_insert, (t: Tree, k: i32, k2: i32, v: bool));
        $callback!(SwapBc, delete_delete, (t: Tree, k: i32, k2: i32));
    };
}
