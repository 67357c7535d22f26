//! The program in a real pseudo-terminal. Each test waits for what the screen shows, never for a
//! fixed time.

mod story_game;
mod unsaved;

use std::io::{Read, Write};
use std::sync::mpsc::{self, Receiver};
use std::time::{Duration, Instant};

use crate::common::{PROGRAM, User};
use portable_pty::{Child, CommandBuilder, MasterPty, PtySize, native_pty_system};

/// Only a test that has already failed waits this long.
const PATIENCE: Duration = Duration::from_secs(60);
const ESCAPE: &str = "\u{1b}";
const TWO_LEVELS: &str = "; First\n#######\n#@ $ .#\n#######\n\n; Second\n#####\n#@$.#\n#####\n";

struct Terminal {
    child: Box<dyn Child + Send + Sync>,
    master: Box<dyn MasterPty + Send>,
    keyboard: Box<dyn Write + Send>,
    output: Receiver<Vec<u8>>,
    parser: vt100::Parser,
}

fn command(user: &User, line: &str) -> CommandBuilder {
    let mut command = CommandBuilder::new(PROGRAM);
    command.args(line.split_whitespace());
    command.cwd(user.home());
    command.env("TREEWRIGHT_HOME", user.home());
    command.env("TERM", "xterm-256color");
    command.env_remove("NO_COLOR");
    command
}

impl Terminal {
    fn open(user: &User, line: &str) -> Self {
        Self::open_with(user, line, &[])
    }

    fn open_with(user: &User, line: &str, variables: &[(&str, &str)]) -> Self {
        let pair = native_pty_system().openpty(PtySize::default()).unwrap();
        let mut command = command(user, line);
        variables.iter().for_each(|(name, value)| command.env(name, value));
        let child = pair.slave.spawn_command(command).unwrap();
        let (sender, output) = mpsc::channel();
        let mut reader = pair.master.try_clone_reader().unwrap();
        std::thread::spawn(move || {
            let mut bytes = [0; 4096];
            while reader
                .read(&mut bytes)
                .is_ok_and(|count| count > 0 && sender.send(bytes[..count].to_vec()).is_ok())
            {}
        });
        Self {
            child,
            keyboard: pair.master.take_writer().unwrap(),
            master: pair.master,
            output,
            parser: vt100::Parser::default(),
        }
    }

    fn press(&mut self, keys: &str) -> &mut Self {
        self.keyboard.write_all(keys.as_bytes()).unwrap();
        self
    }

    #[track_caller]
    fn wait_until(&mut self, holds: impl Fn(&vt100::Screen) -> bool) -> &mut Self {
        let deadline = Instant::now() + PATIENCE;
        while !holds(self.parser.screen()) {
            match self.output.recv_timeout(deadline.saturating_duration_since(Instant::now())) {
                Ok(bytes) => self.parser.process(&bytes),
                Err(error) => panic!("{error}; the screen shows:\n{}", self.parser.screen().contents()),
            }
        }
        self
    }

    /// Runs of spaces count as one.
    #[track_caller]
    fn sees(&mut self, words: &str) -> &mut Self {
        self.wait_until(|screen| {
            screen.contents().split_whitespace().collect::<Vec<_>>().join(" ").contains(words)
        })
    }

    fn signal(&mut self, name: &str) -> &mut Self {
        crate::common::send_signal(name, self.child.process_id().unwrap());
        self
    }

    #[track_caller]
    fn is_given_back(&mut self) -> &mut Self {
        self.wait_until(|screen| {
            !screen.alternate_screen()
                && !screen.hide_cursor()
                && screen.mouse_protocol_mode() == vt100::MouseProtocolMode::None
        })
    }

    #[track_caller]
    fn ends_cleanly(&mut self) {
        assert_eq!(exit_code(self.is_given_back().child.as_mut()), 0);
        assert!(
            format!("{:?}", self.master.get_termios().unwrap()).contains("ICANON"),
            "raw mode must be off"
        );
    }
}

/// `portable_pty` reports death by a signal as the code 1, so that is ruled out first.
#[track_caller]
fn exit_code(child: &mut dyn Child) -> u32 {
    let status = child.wait().unwrap();
    assert_eq!(status.signal(), None);
    status.exit_code()
}

/// Runs the program until it shows `before`, types `keys`, and closes the terminal once it shows
/// `after`. A `Terminal` cannot do that, since its reading thread holds the terminal open.
fn close_terminal_on(user: &User, line: &str, [before, keys, after]: [&str; 3]) {
    let pair = native_pty_system().openpty(PtySize::default()).unwrap();
    let mut child = pair.slave.spawn_command(command(user, line)).unwrap();
    drop(pair.slave);
    let (mut reader, mut parser) = (pair.master.try_clone_reader().unwrap(), vt100::Parser::default());
    let mut keyboard = pair.master.take_writer().unwrap();
    for (words, keys) in [(before, keys), (after, "")] {
        while !parser.screen().contents().contains(words) {
            let mut bytes = [0; 4096];
            let count = reader.read(&mut bytes).unwrap();
            assert!(count > 0, "{}", parser.screen().contents());
            parser.process(&bytes[..count]);
        }
        keyboard.write_all(keys.as_bytes()).unwrap();
    }
    drop((reader, pair.master, keyboard));
    // 1 if a last frame could not be drawn. A panic would give 101.
    assert!(exit_code(child.as_mut()) <= 1);
}

impl Drop for Terminal {
    fn drop(&mut self) {
        let _ = self.child.kill();
    }
}

fn user_with_levels() -> User {
    let user = User::new();
    user.write("two.xsb", TWO_LEVELS);
    user
}

#[test]
fn a_first_launch_plays_a_level_and_a_second_finds_the_progress() {
    let user = User::new();
    let first_pack = user.ok("library list --json").json()["items"][0]["name"].as_str().unwrap().to_owned();
    let level = &user.ok(&format!("library show {first_pack} --json")).levels()[0];
    let arrow = |letter: char| {
        format!("{ESCAPE}[{}", ["D", "A", "C", "B"]["lurd".find(letter.to_ascii_lowercase()).unwrap()])
    };
    let keys: String = level["solution"].as_str().unwrap().chars().map(arrow).collect();

    let mut first = Terminal::open(&user, "");
    first
        .sees("Play Sokoban")
        .press("\r")
        .sees("Level 1 of")
        .press(&keys)
        .sees("Solved! ★★★")
        .press("q")
        .ends_cleanly();

    let mut second = Terminal::open(&user, "");
    second.sees("Continue playing").press("\r").sees("Level 2 of").press(ESCAPE).sees("Levels: 1 of");
    second.press("k").sees(&format!("Solved. Best: {} push", level["pushes"]));
}

#[test]
fn a_position_and_its_undo_history_outlive_a_kill_and_a_renamed_file() {
    let user = user_with_levels();
    let mut first = Terminal::open(&user, "sokoban play two.xsb");
    let status =
        first.sees("Level 1 of 2").press("llr").sees("Restarted").signal("KILL").child.wait().unwrap();
    assert!(status.signal().is_some());

    std::fs::rename(user.home().join("two.xsb"), user.home().join("renamed.txt")).unwrap();
    let mut second = Terminal::open(&user, "sokoban play renamed.txt");
    second
        .sees("Restarted")
        .press("u")
        .sees("Moves 2")
        .press("l")
        .sees("Solved")
        .press("\r")
        .sees("Level 2 of 2");
}

#[test]
fn the_terminal_is_given_back_after_ctrl_c_and_sigterm() {
    let user = user_with_levels();
    Terminal::open(&user, "").sees("Sokoban packs").press("\u{3}").ends_cleanly();
    Terminal::open(&user, "sokoban play two.xsb").sees("Level 1").signal("TERM").ends_cleanly();
}

#[test]
fn ctrl_z_gives_the_terminal_back_and_resuming_repaints() {
    let user = user_with_levels();
    let mut terminal = Terminal::open(&user, "sokoban play two.xsb");
    terminal.sees("Level 1").press("l").sees("Moves 1").press("\u{1a}").is_given_back();
    // The stop itself comes a moment after the terminal is given back, so one SIGCONT could miss it.
    while !terminal.signal("CONT").parser.screen().alternate_screen() {
        if let Ok(bytes) = terminal.output.recv_timeout(Duration::from_millis(50)) {
            terminal.parser.process(&bytes);
        }
    }
    terminal.sees("Moves 1").press("ll").sees("Solved");
}

#[test]
fn a_pack_grows_on_screen_and_is_saved_and_played() {
    let user = User::new();
    user.write("config.toml", "[sokoban.generate]\ncount = 3\ndifficulty = 'easy'");
    let mut terminal = Terminal::open(&user, "");
    terminal
        .sees("Generate a pack")
        .press("g")
        .sees("Levels 3")
        .press("k42\r")
        .sees("(seed 42)")
        .sees("Saved as");
    terminal.press("\r").sees("Level 1 of 3").press("s").sees("The end").press("q").ends_cleanly();
    let items = user.ok("library --json").json();
    let saved = items["items"].as_array().unwrap().iter().find(|item| item["built_in"] == false).unwrap();
    assert_eq!([&saved["seed"], &saved["solved"]], [42, 0]);
}

#[test]
fn ctrl_c_during_a_search_keeps_the_best_so_far() {
    let user = User::new();
    let mut terminal =
        Terminal::open(&user, "sokoban generate --count 2 --iterations 400000 --seed 1 --out best.json");
    terminal.sees("hardest so far").press("\u{3}").sees("Written to best.json").sees("stopped early");
    assert_eq!(exit_code(terminal.child.as_mut()), 1);
    let levels = user.ok("sokoban convert best.json --json").levels();
    assert!(
        !levels.is_empty() && levels.iter().all(|level| crate::common::rules::Puzzle::replay(level) == 0)
    );
}

#[test]
fn no_color_and_ascii_hold_on_the_wire() {
    let user = user_with_levels();
    let mut terminal = Terminal::open_with(&user, "sokoban play two.xsb --ascii", &[("NO_COLOR", "1")]);
    let screen = terminal.sees("Level 1").press("lll").sees("Solved! ***").parser.screen();
    let cells = || (0..24).flat_map(|row| (0..80).map(move |column| screen.cell(row, column).unwrap()));
    assert!(screen.contents().is_ascii() && cells().any(vt100::Cell::inverse));
    assert!(
        cells()
            .all(|cell| cell.fgcolor() == vt100::Color::Default && cell.bgcolor() == vt100::Color::Default)
    );
}

#[test]
fn a_story_is_steered_saved_and_read_again() {
    let user = User::with_domains();
    let mut studio = Terminal::open(&user, "story studio murder.toml");
    studio
        .sees("· seed")
        .press("\t9")
        .sees("Goals not met: Dead")
        .press("1s")
        .sees("Saved as")
        .press("q")
        .ends_cleanly();
    let mut reader = Terminal::open(&user, "story read");
    reader
        .sees("Saved stories")
        .press("\r")
        .sees("The story")
        .press("j")
        .sees("Event 1 of")
        .sees("Believability");
}

#[test]
fn a_hang_up_ends_the_program_and_keeps_the_position() {
    let user = user_with_levels();
    let mut terminal = Terminal::open(&user, "sokoban play two.xsb");
    terminal.sees("Level 1").press("ll").sees("Moves 2").signal("HUP").ends_cleanly();
    Terminal::open(&user, "sokoban play").sees("Moves 2");
}

#[test]
fn a_terminal_that_is_closed_ends_the_program_and_keeps_the_position() {
    let user = user_with_levels();
    close_terminal_on(&user, "sokoban play two.xsb", ["Level 1", "llr", "Restarted"]);
    Terminal::open(&user, "sokoban play").sees("Restarted");
}

#[test]
fn resizing_during_a_search_redraws_and_the_search_goes_on() {
    let user = User::new();
    user.write("config.toml", "[sokoban.generate]\ncount = 500\ndifficulty = 'expert'");
    let mut terminal = Terminal::open(&user, "");
    terminal.sees("Generate a pack").press("g").sees("Levels 500").press("\r").sees("Growing");
    for (rows, cols) in [(1, 1), (60, 200), (5, 20), (30, 100)] {
        terminal.master.resize(PtySize { rows, cols, ..PtySize::default() }).unwrap();
    }
    terminal.parser.set_size(30.try_into().unwrap(), 100.try_into().unwrap());
    terminal
        .wait_until(|screen| screen.contents().lines().nth(29).is_some_and(|footer| footer.contains("quit")));
    terminal.sees("Growing").press("q").ends_cleanly();
}

#[test]
fn the_progress_of_version_1_opens() {
    let user = crate::stored::user_of_version_1();
    Terminal::open(&user, "sokoban play")
        .sees("Level 2 of 2")
        .sees("Moves 1")
        .press(ESCAPE)
        .sees("1 of 2 solved");
    Terminal::open(&user, "sokoban play --endless").sees("Your rating: 6").sees("Fox Stile");
    Terminal::open(&user, "sokoban edit").sees("Not a level yet");
}
