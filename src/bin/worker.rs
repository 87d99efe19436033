fn main() {
    pinchpoint::start_worker();
}
