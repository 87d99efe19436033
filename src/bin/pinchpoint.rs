fn main() -> std::process::ExitCode {
    pinchpoint::command()
}
