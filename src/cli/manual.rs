//! `treewright man`: one page for the whole program, made from its help.

use std::io;

use clap::Command;
use clap_mangen::Man;

type Section = fn(&Man, &mut dyn io::Write) -> io::Result<()>;

fn render(man: &Man, sections: &[Section]) -> io::Result<String> {
    let mut text = Vec::new();
    sections.iter().try_for_each(|section| section(man, &mut text))?;
    Ok(String::from_utf8_lossy(&text).into_owned())
}

/// Lines are not filled, since each is a command.
fn examples(man: &Man) -> io::Result<String> {
    Ok(render(man, &[Man::render_extra_section])?.replace(".SH EXTRA", ".PP\n.nf") + ".fi\n")
}

pub fn page(program: Command) -> io::Result<String> {
    let man = Man::new(program.clone());
    let sections = [
        Man::render_title,
        Man::render_name_section,
        Man::render_synopsis_section,
        Man::render_options_section,
    ];
    let mut page = render(&man, &sections)? + ".SH USE\n" + &examples(&man)?;
    let mut program = program.disable_help_subcommand(true);
    program.build();
    program.get_subcommands().try_for_each(|command| add_command(command, "treewright", &mut page))?;
    Ok(page)
}

fn add_command(command: &Command, parent: &str, page: &mut String) -> io::Result<()> {
    let name = format!("{parent} {}", command.get_name());
    if command.has_subcommands() {
        return command.get_subcommands().try_for_each(|command| add_command(command, &name, page));
    }
    let own_options = command.clone().mut_args(|option| {
        let is_common = option.is_global_set() || option.get_id() == "help";
        option.hide(is_common)
    });
    let man = Man::new(own_options.bin_name(&name));
    let text = render(
        &man,
        &[Man::render_description_section, Man::render_synopsis_section, Man::render_options_section],
    )?;
    let lines: Vec<&str> =
        text.lines().map(|line| if line.starts_with(".SH ") { ".PP" } else { line }).collect();
    *page += &format!(".SH \"{}\"\n{}\n{}", name.to_uppercase(), lines.join("\n"), examples(&man)?);
    Ok(())
}
