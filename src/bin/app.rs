fn main() {
    pinchpoint::start_page();
}
