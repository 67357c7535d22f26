//! What wakes the event loop.

pub enum Event {
    Terminal(crossterm::event::Event),
    /// A background job has reported something, or has ended.
    Wake,
    Suspend,
    Quit,
}
