//! Someone with an empty home folder, who runs the binary.

use std::collections::BTreeMap;
use std::ffi::OsString;
use std::io::Write;
use std::path::PathBuf;
use std::process::{Command, Output, Stdio};

use serde_json::Value;
use tempfile::TempDir;

use super::{GitHub, assert_has, now};

pub(crate) const TOKEN: &str = "s3cret-t0ken";

pub(crate) struct User {
    home: TempDir,
    /// The first arguments of every run, which keep it away from github.com.
    pub(crate) target: Vec<String>,
    variables: BTreeMap<String, OsString>,
}

#[derive(Debug)]
pub(crate) struct Ran {
    pub(crate) status: Option<i32>,
    pub(crate) stdout: String,
    pub(crate) stderr: String,
}

impl User {
    pub(crate) fn of(github: &GitHub) -> Self {
        Self::new(&["--host", &github.url]).with("GITQUARRY_TOKEN", TOKEN)
    }

    pub(crate) fn demo() -> Self {
        Self::new(&["--demo"])
    }

    /// For runs that must make no request: there is no token, and nothing listens at the host.
    pub(crate) fn offline() -> Self {
        Self::new(&["--host", "http://127.0.0.1:1"])
    }

    fn new(target: &[&str]) -> Self {
        let home = TempDir::new().unwrap();
        let variables = [
            ("HOME", home.path().into()),
            ("GITQUARRY_CONFIG_DIR", home.path().join("config").into()),
            ("GITQUARRY_DATA_DIR", home.path().join("data").into()),
            ("GITQUARRY_MODEL_DIR", home.path().join("model").into()),
            ("GITQUARRY_NOW", now().to_string().into()),
            ("DBUS_SESSION_BUS_ADDRESS", format!("unix:path={}", home.path().join("bus").display()).into()),
            ("HF_ENDPOINT", "http://127.0.0.1:1".into()),
            ("COLUMNS", "80".into()),
        ];
        let windows_needs =
            ["SYSTEMROOT", "TEMP"].into_iter().filter_map(|name| Some((name, std::env::var_os(name)?)));
        Self {
            variables: variables
                .into_iter()
                .chain(windows_needs)
                .map(|(name, value)| (name.into(), value))
                .collect(),
            target: target.iter().map(|&word| word.into()).collect(),
            home,
        }
    }

    /// Sets a variable. An empty value counts as unset.
    pub(crate) fn with(mut self, name: &str, value: impl Into<OsString>) -> Self {
        self.variables.insert(name.into(), value.into());
        self
    }

    pub(crate) fn path(&self, relative: &str) -> PathBuf {
        self.home.path().join(relative)
    }

    pub(crate) fn write(&self, relative: &str, contents: impl AsRef<[u8]>) -> PathBuf {
        let path = self.path(relative);
        std::fs::create_dir_all(path.parent().unwrap()).unwrap();
        std::fs::write(&path, contents).unwrap();
        path
    }

    /// Writes a shell script that finds the system's programs, and returns its path.
    #[cfg(unix)]
    pub(crate) fn script(&self, relative: &str, body: &str) -> String {
        let path = self.write(relative, format!("#!/bin/sh\nPATH=$PATH:/usr/bin:/bin\n{body}\n"));
        std::fs::set_permissions(&path, std::os::unix::fs::PermissionsExt::from_mode(0o755)).unwrap();
        path.to_str().unwrap().to_owned()
    }

    /// `line` is split as a shell would. Relative paths are in the home folder.
    pub(crate) fn command(&self, line: &str) -> Command {
        let mut command = Command::new(env!("CARGO_BIN_EXE_gitquarry"));
        command.args(&self.target).args(shlex::split(line).unwrap());
        command.env_clear().envs(&self.variables).current_dir(self.home.path());
        command.stdin(Stdio::piped()).stdout(Stdio::piped()).stderr(Stdio::piped());
        command
    }

    /// A shell that runs `script`, in which `"$@"` is the command for `line`.
    #[cfg(unix)]
    pub(crate) fn command_within(&self, script: &str, line: &str) -> Command {
        let inner = self.command(line);
        let mut shell = Command::new("/bin/sh");
        shell.args(["-c", script, "sh"]).arg(inner.get_program()).args(inner.get_args());
        shell.env_clear().envs(&self.variables).current_dir(self.home.path());
        shell
    }

    /// Runs `script` in this user's home, with the test's own `PATH` unless they have one.
    #[cfg(unix)]
    pub(crate) fn shell(&self, shell: &str, script: &str) -> Ran {
        let mut command = Command::new(shell);
        command.args(["-c", script]).current_dir(self.home.path()).stdin(Stdio::null());
        command.env_clear().env("PATH", std::env::var_os("PATH").unwrap()).envs(&self.variables);
        command.output().unwrap().into()
    }

    pub(crate) fn run(&self, line: &str) -> Ran {
        self.pipe("", line)
    }

    pub(crate) fn pipe(&self, input: &str, line: &str) -> Ran {
        let mut child = self.command(line).spawn().unwrap();
        let mut stdin = child.stdin.take().unwrap();
        let ran: Ran = std::thread::scope(|scope| {
            scope.spawn(move || stdin.write_all(input.as_bytes()));
            child.wait_with_output().unwrap().into()
        });
        assert!(!format!("{ran:?}").contains(TOKEN), "the token leaked: {ran:?}");
        ran
    }

    #[track_caller]
    pub(crate) fn json(&self, line: &str) -> Value {
        serde_json::from_str(&self.run(&format!("--format json {line}")).ok()).unwrap()
    }

    /// What a terminal would show for each of `lines`, apart from what differs between runs.
    pub(crate) fn transcript(&self, lines: &[&str]) -> String {
        let entry = |line: &&str| {
            let Ran { status, stdout, stderr } = self.run(line);
            let stderr: String = stderr.lines().map(|line| format!("[stderr] {line}\n")).collect();
            let status = status.filter(|&status| status != 0).map(|status| format!("[exit {status}]\n"));
            format!("$ gitquarry {line}\n{stdout}{stderr}{}", status.unwrap_or_default())
        };
        let mut text = lines.iter().map(entry).collect::<Vec<_>>().join("\n");
        if let [_, url] = &self.target[..] {
            text = text.replace(url.trim_start_matches("http://"), "HOST");
        }
        text.replace(self.home.path().to_str().unwrap(), "~")
    }
}

impl From<Output> for Ran {
    fn from(Output { status, stdout, stderr }: Output) -> Self {
        let [stdout, stderr] = [stdout, stderr].map(|bytes| String::from_utf8(bytes).unwrap());
        Self { status: status.code(), stdout, stderr }
    }
}

impl Ran {
    #[track_caller]
    pub(crate) fn ok(&self) -> String {
        assert_eq!(self.status, Some(0), "{self:?}");
        self.stdout.clone()
    }

    #[track_caller]
    pub(crate) fn warns(&self, part: &str) -> String {
        assert_has(&self.stderr, part);
        self.ok()
    }

    #[track_caller]
    pub(crate) fn fails(&self, code: &str, part: &str) {
        assert_eq!((self.status, self.stdout.as_str()), (Some(1), ""), "{self:?}");
        assert!(self.stderr.lines().any(|line| line.starts_with(&format!("{code}: "))), "{self:?}");
        assert_has(&self.stderr, part);
    }
}
