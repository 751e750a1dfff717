//! Reading a command from a variable, and running it.

use std::fs::File;
use std::io::{self, IsTerminal};
use std::path::{Path, PathBuf};
use std::process::{Child, Command};

use super::Error;
use crate::app::environment::expand_home;

/// A program and its arguments.
#[derive(Debug, PartialEq, Eq)]
pub(super) struct Program {
    pub(super) path: PathBuf,
    pub(super) arguments: Vec<String>,
}

impl Program {
    /// Reads `text`, which came from `variable`.
    pub(super) fn parse(variable: &'static str, text: &str) -> Result<Self, Error> {
        // A path may hold spaces without being quoted.
        if Path::new(text).is_file() {
            return Ok(Self { path: text.into(), arguments: Vec::new() });
        }
        let text = if cfg!(windows) { text.replace('\\', r"\\") } else { text.to_owned() };
        let mut words = shlex::split(&text).unwrap_or_default().into_iter();
        let name = words.next().ok_or(Error::Unreadable(variable))?;
        let path = expand_home(&name).unwrap_or_else(|_| name.into());
        Ok(Self { path, arguments: words.collect() })
    }

    pub(super) fn command(&self) -> Command {
        let mut command = Command::new(&self.path);
        command.args(&self.arguments);
        command
    }
}

/// Starts `command`, lets `feed` write to it, and waits for it to succeed.
pub(super) fn run(command: &mut Command, feed: impl FnOnce(&mut Child)) -> Result<(), Error> {
    let program = command.get_program().to_string_lossy().into_owned();
    let ended = command.spawn().and_then(|mut child| {
        feed(&mut child);
        child.wait()
    });
    match ended {
        Ok(status) if status.success() => Ok(()),
        Ok(status) => Err(Error::Failed { program, status }),
        Err(cause) => Err(Error::NotStarted { program, cause }),
    }
}

/// Like [`run`], for a program that takes over the terminal. Ctrl-C is then meant for it alone.
pub(super) fn run_in_front(command: &mut Command, feed: impl FnOnce(&mut Child)) -> Result<(), Error> {
    #[cfg(unix)]
    let _deaf = [libc::SIGINT, libc::SIGQUIT].map(crate::app::signals::Override::disregard);
    run(command, feed)
}

/// Gives `command` the terminal, even where our own input or output is redirected.
pub(super) fn attach_terminal(command: &mut Command) {
    if !io::stdout().is_terminal() {
        // Whatever it prints must not end up among the results.
        match terminal() {
            Ok(terminal) => command.stdout(terminal),
            Err(_) => command.stdout(io::stderr()),
        };
    }
    if !io::stdin().is_terminal()
        && let Ok(keyboard) = File::open(if cfg!(windows) { "CONIN$" } else { "/dev/tty" })
    {
        command.stdin(keyboard);
    }
}

/// The user's terminal, to write to, wherever stdout leads.
pub(crate) fn terminal() -> io::Result<File> {
    #[cfg(unix)]
    {
        use std::os::fd::AsFd;
        let (stderr, stdout) = (io::stderr(), io::stdout());
        if let Some(stream) = [stderr.as_fd(), stdout.as_fd()].into_iter().find(IsTerminal::is_terminal) {
            return stream.try_clone_to_owned().map(File::from);
        }
    }
    File::options().read(true).write(true).open(if cfg!(windows) { "CONOUT$" } else { "/dev/tty" })
}

#[cfg(test)]
mod tests {
    use super::*;

    #[test]
    fn words_are_split_but_nothing_is_expanded() {
        let program = Program::parse("EDITOR", r#""my editor" --wait $(date);x"#).unwrap();
        assert_eq!(
            program,
            Program { path: "my editor".into(), arguments: vec!["--wait".into(), "$(date);x".into()] }
        );
    }

    #[test]
    fn an_open_quote_is_an_error_that_names_the_variable() {
        assert!(matches!(Program::parse("PAGER", "less 'x"), Err(Error::Unreadable("PAGER"))));
    }
}
