//! From keys and clicks to what they mean. The meanings are the same on every screen.

use crossterm::event::{Event, KeyCode, KeyModifiers, MouseButton, MouseEventKind};
use ratatui::layout::Position;

#[derive(Clone, Debug, PartialEq, Eq)]
pub enum Input {
    Left,
    Up,
    Right,
    Down,
    PageUp,
    PageDown,
    First,
    Last,
    Enter,
    Back,
    Erase,
    Next,
    Help,
    Quit,
    Letter(char),
    Click(Position),
    /// The mouse has moved with its button down.
    Drag(Position),
    ScrollUp,
    ScrollDown,
    Paste(String),
    /// For a screen that is taking text, the event as it came.
    Typed(Event),
}

impl Input {
    pub fn of(event: &Event, taking_text: bool) -> Option<Self> {
        let key = match event {
            Event::Mouse(mouse) => {
                return match mouse.kind {
                    MouseEventKind::Down(MouseButton::Left) => {
                        Some(Self::Click(Position::new(mouse.column, mouse.row)))
                    }
                    MouseEventKind::Drag(MouseButton::Left) => {
                        Some(Self::Drag(Position::new(mouse.column, mouse.row)))
                    }
                    MouseEventKind::ScrollUp => Some(Self::ScrollUp),
                    MouseEventKind::ScrollDown => Some(Self::ScrollDown),
                    _ => None,
                };
            }
            Event::Paste(_) if taking_text => return Some(Self::Typed(event.clone())),
            Event::Paste(text) => return Some(Self::Paste(text.clone())),
            Event::Key(key) if !key.is_release() => key,
            _ => return None,
        };
        let control = key.modifiers.contains(KeyModifiers::CONTROL);
        Some(match key.code {
            KeyCode::Enter => Self::Enter,
            KeyCode::Char('j') if control => Self::Enter,
            KeyCode::Esc => Self::Back,
            _ if taking_text => Self::Typed(event.clone()),
            KeyCode::Char('r' | 'y') if control => Self::Letter('y'),
            KeyCode::Char('h') if control => Self::Erase,
            KeyCode::Char(_) if control => return None,
            KeyCode::Char(letter) => Self::of_letter(letter),
            KeyCode::Left => Self::Left,
            KeyCode::Up | KeyCode::BackTab => Self::Up,
            KeyCode::Right => Self::Right,
            KeyCode::Down => Self::Down,
            KeyCode::PageUp => Self::PageUp,
            KeyCode::PageDown => Self::PageDown,
            KeyCode::Home => Self::First,
            KeyCode::End => Self::Last,
            KeyCode::Backspace | KeyCode::Delete => Self::Erase,
            KeyCode::Tab => Self::Next,
            KeyCode::F(1) => Self::Help,
            _ => return None,
        })
    }

    /// Caps Lock changes nothing.
    pub fn of_letter(letter: char) -> Self {
        match letter.to_ascii_lowercase() {
            'h' => Self::Left,
            'j' => Self::Down,
            'k' => Self::Up,
            'l' => Self::Right,
            'q' => Self::Quit,
            '?' => Self::Help,
            letter => Self::Letter(letter),
        }
    }
}
