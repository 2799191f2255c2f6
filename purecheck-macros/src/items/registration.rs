//! Registers items, and gives the built-in harness a test for each obligation.

use std::sync::LazyLock;

use proc_macro2::{Span, TokenStream};
use quote::{quote, quote_spanned};
use syn::{Attribute, Ident};

use crate::law::attributes::{is_named, summary};
use crate::tokens::private;

/// The `Location` of an item, where `span` is its name.
pub fn location(name: &str, span: Span, attributes: &[Attribute]) -> TokenStream {
    summarised(name, span, &summary(attributes))
}

pub fn summarised(name: &str, span: Span, summary: &str) -> TokenStream {
    let column = span.unwrap().column();
    let (private, line) = (private(), quote_spanned!(span=> ::core::line!()));
    quote!(#private::Location {
        module: ::core::module_path!(), name: #name, file: ::core::file!(), line: #line, column: #column, summary: #summary
    })
}

/// Registers an item. `kind` is a variant of `ItemKind`.
pub fn register(location: &TokenStream, kind: &TokenStream) -> TokenStream {
    let private = private();
    quote!(#private::register!(#private::Item { location: #location, kind: #private::ItemKind::#kind });)
}

/// The `Build` of the crate that is being compiled.
pub fn build() -> TokenStream {
    let variable = |name: &str| std::env::var(name).ok();
    let (private, package) = (private(), variable("CARGO_PKG_NAME").unwrap_or_default());
    let flags = &*FLAGS;
    match variable("CARGO_BIN_NAME") {
        _ if variable("CARGO_TARGET_TMPDIR").is_some() => {
            quote!(#private::Build::Test(#package, #flags))
        }
        Some(binary) => quote!(#private::Build::Binary(#package, #flags, #binary)),
        None => quote!(#private::Build::Library(#package, #flags)),
    }
}

/// Cargo's flags for this platform and these features. A macro runs in the compiler, and so sees
/// its arguments.
static FLAGS: LazyLock<String> = LazyLock::new(|| {
    let words: Vec<String> =
        std::env::args_os().map(|word| word.to_string_lossy().into()).collect();
    let values = |flag: &'static str| {
        words.windows(2).filter(move |it| it[0] == flag).map(|it| it[1].as_str())
    };
    let features =
        values("--cfg").filter_map(|cfg| cfg.strip_prefix("feature=\"")?.strip_suffix('"'));
    let (default, others): (Vec<&str>, Vec<&str>) = features.partition(|name| *name == "default");
    let has_default =
        values("--check-cfg").any(|it| it.starts_with("cfg(feature") && it.contains("\"default\""));
    let mut flags = Vec::new();
    // `cargo purecheck fuzz` names a platform for its own ends.
    let target =
        values("--target").next().filter(|_| std::env::var_os("PURECHECK_FUZZ_BUILD").is_none());
    flags.extend(target.map(|target| format!(" --target {target}")));
    flags.extend((has_default && default.is_empty()).then(|| " --no-default-features".into()));
    flags.extend((!others.is_empty()).then(|| format!(" --features {}", others.join(","))));
    flags.concat()
});

/// The test that runs what is registered under its own path. `harness = false` drops it.
pub fn test(name: &Ident, ignored: Option<&str>, wrappers: &[Attribute]) -> TokenStream {
    let ignore = ignored.map(|reason| match reason {
        "" => quote!(#[ignore]),
        reason => quote!(#[ignore = #reason]),
    });
    let (private, text, build) = (private(), name.to_string(), build());
    let is_odd = text.contains(char::is_uppercase) || text.contains("__");
    let any_case = is_odd.then(|| quote!(#[allow(non_snake_case)]));
    // Every release of `cargo purecheck` looks for these bytes, to start a worker in this test alone.
    let marker = std::env::var_os("PURECHECK_FUZZ_BUILD").map(|_| {
        quote!(#private::black_box(::core::concat!("\0purecheck door ", ::core::module_path!(), "::", #text, "\0"));)
    });
    let call = quote!(#private::test(::core::module_path!(), #text, #build));
    // A wrapper may take no other result than `()` or a `Result`.
    let (output, call) = match wrappers {
        [] => (quote!(#private::ExitCode), call),
        _ => (quote!(::core::result::Result<(), &'static str>), quote!(#private::as_result(#call))),
    };
    let is_test = wrappers.iter().any(|wrapper| is_named(wrapper, "test"));
    let test = (!is_test).then(|| quote!(#[::core::prelude::v1::test]));
    quote! {
        #test
        #(#wrappers)*
        #ignore
        #any_case
        fn #name() -> #output {
            #marker
            #call
        }
    }
}

/// A module of such tests.
pub fn tests(
    module: &Ident,
    names: &[Ident],
    ignored: Option<&str>,
    wrappers: &[Attribute],
) -> TokenStream {
    let tests = names.iter().map(|name| test(name, ignored, wrappers));
    quote! {
        #[cfg(test)]
        #[allow(non_snake_case)]
        mod #module {
            #[allow(unused_imports)]
            use super::*;
            #(#tests)*
        }
    }
}
