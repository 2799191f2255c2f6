#![no_std]
#![no_main]

#[panic_handler]
fn stop(_: &core::panic::PanicInfo) -> ! {
    loop {}
}
