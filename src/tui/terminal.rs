//! Taking over the terminal and giving it back, whatever happens; and the threads that feed events.

use std::io::{self, BufWriter, IsTerminal, Stdout};
use std::mem::ManuallyDrop;
use std::sync::mpsc::Sender;

use anyhow::{Result, ensure};
use crossterm::event::{
    self, DisableBracketedPaste, DisableMouseCapture, EnableBracketedPaste, EnableMouseCapture, KeyCode,
    KeyModifiers,
};
use crossterm::terminal::{self, Clear, ClearType, EnterAlternateScreen, LeaveAlternateScreen};
use crossterm::{cursor, execute};
use ratatui::Terminal;
use ratatui::backend::CrosstermBackend;

use super::app::App;
use super::event::Event;

type RatatuiTerminal = Terminal<CrosstermBackend<BufWriter<Stdout>>>;

/// The terminal in raw mode on the alternate screen. Dropping this restores it.
pub struct TerminalGuard {
    /// Never dropped: its drop prints, which panics once the terminal has been closed.
    terminal: ManuallyDrop<RatatuiTerminal>,
    mouse: bool,
}

impl TerminalGuard {
    pub fn open(mouse: bool, sender: &Sender<Event>) -> Result<Self> {
        ensure!(
            io::stdout().is_terminal(),
            "this command needs a terminal; `treewright --help` lists those that do not"
        );
        let report_panic = std::panic::take_hook();
        std::panic::set_hook(Box::new(move |info| {
            restore();
            report_panic(info);
            // A panic in a job must not leave the screens running on a restored terminal.
            std::process::exit(101);
        }));
        #[cfg(unix)]
        forward_signals(sender.clone())?;
        let guard = Self { terminal: take_over(mouse).inspect_err(|_| restore())?, mouse };
        forward_input(sender.clone());
        Ok(guard)
    }

    pub fn draw(&mut self, app: &App) -> io::Result<()> {
        self.terminal.draw(|frame| app.draw(frame.buffer_mut())).map(drop)
    }

    /// Stops the process until the shell resumes it. The next frame is then painted whole.
    pub fn suspend(&mut self) -> io::Result<()> {
        restore();
        #[cfg(unix)]
        signal_hook::low_level::emulate_default_handler(signal_hook::consts::SIGTSTP)?;
        self.terminal = take_over(self.mouse)?;
        Ok(())
    }
}

impl Drop for TerminalGuard {
    fn drop(&mut self) {
        restore();
    }
}

/// Asks the terminal to put text on the clipboard (OSC 52), which works over SSH too.
pub fn copy(text: String) -> io::Result<()> {
    execute!(io::stdout(), crossterm::clipboard::CopyToClipboard::to_clipboard_from(text))
}

fn take_over(mouse: bool) -> io::Result<ManuallyDrop<RatatuiTerminal>> {
    terminal::enable_raw_mode()?;
    execute!(io::stdout(), EnterAlternateScreen, Clear(ClearType::All))?;
    // Without it, pasted text would be played as keys. An old console lacks it, and still works.
    let _ = execute!(io::stdout(), EnableBracketedPaste);
    if mouse {
        execute!(io::stdout(), EnableMouseCapture)?;
    }
    Terminal::new(CrosstermBackend::new(BufWriter::with_capacity(1 << 16, io::stdout())))
        .map(ManuallyDrop::new)
}

/// Errors are ignored: the terminal may be gone, and each step is still worth trying.
fn restore() {
    let _ = execute!(io::stdout(), DisableMouseCapture);
    let _ = execute!(io::stdout(), DisableBracketedPaste);
    let _ = execute!(io::stdout(), LeaveAlternateScreen, cursor::Show);
    let _ = terminal::disable_raw_mode();
}

/// Detached, because a read from a closed terminal may never return.
fn forward_input(sender: Sender<Event>) {
    std::thread::spawn(move || {
        while let Ok(event) = event::read() {
            let control = event.as_key_press_event().filter(|key| key.modifiers == KeyModifiers::CONTROL);
            let event = match control.map(|key| key.code) {
                Some(KeyCode::Char('c')) => Event::Quit,
                Some(KeyCode::Char('z')) => Event::Suspend,
                _ => Event::Terminal(event),
            };
            if sender.send(event).is_err() {
                return;
            }
        }
        let _ = sender.send(Event::Quit);
    });
}

#[cfg(unix)]
fn forward_signals(sender: Sender<Event>) -> io::Result<()> {
    use signal_hook::consts::{SIGHUP, SIGINT, SIGQUIT, SIGTERM, SIGTSTP};
    let mut signals = signal_hook::iterator::Signals::new([SIGHUP, SIGINT, SIGQUIT, SIGTERM, SIGTSTP])?;
    std::thread::spawn(move || {
        signals
            .forever()
            .try_for_each(|signal| sender.send(if signal == SIGTSTP { Event::Suspend } else { Event::Quit }))
    });
    Ok(())
}
