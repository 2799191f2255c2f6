//! Checks the laws that `purecheck-patches` registers.

purecheck::main!(purecheck_patches);
