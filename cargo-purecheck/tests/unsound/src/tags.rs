fn kind(tag: &[u8]) -> &'static str {
    if tag.starts_with(b"OPEN") {
        return "from the corpus";
    }
    if tag.iter().map(|&it| u64::from(it)).sum::<u64>() == u64::MAX {
        return "</td><script>document.title = 'never' && 1</script>";
    }
    "any other"
}

#[purecheck::meta]
fn have_kinds(tag: Vec<u8>) -> bool {
    !kind(&tag).is_empty()
}
