//! Carries a typed request to its operation, and the result to the printer.

use std::process::ExitCode;
use std::sync::Once;

use interpreter::{Event, Stop};
use planner::Phase;

use crate::app::signals::{INTERRUPTED, stop_on_termination};
use crate::app::{Call, Context};
use crate::form::api::Api;
use crate::form::browse::Browse;
use crate::view::screen::say;
use crate::view::{Caller, Explain, Message, Printer, Report, View, recording};

/// What the arguments ask for.
pub(crate) enum Task {
    /// Text that needs no settings.
    Print(String),
    PrintConfigPath,
    Run(Job),
    Browse(Box<Browse>),
    Mcp,
    Api(Api),
}

/// A request, bound to the operation that takes it.
pub(crate) type Job = Box<dyn FnOnce(&Session<'_>) -> Result<(), Report>>;

/// An operation of `app`.
type Operation<R, T, E> = fn(R, &Call<'_>) -> Result<T, E>;

impl Task {
    /// Carries out `request`, and prints the result in the chosen format.
    pub(super) fn show<R: 'static, T: View + 'static, E: Explain + 'static>(
        request: R,
        operation: Operation<R, T, E>,
    ) -> Self {
        Self::run(move |session| session.show(&session.call(request, operation)?))
    }

    /// Carries out `request`, and prints a result that has no formats.
    pub(super) fn tell<R: 'static, T: Message + 'static, E: Explain + 'static>(
        request: R,
        operation: Operation<R, T, E>,
    ) -> Self {
        Self::run(move |session| session.printer.tell(&session.call(request, operation)?))
    }

    /// For a command that does more than one call, or prints in a way of its own.
    pub(super) fn run(job: impl FnOnce(&Session<'_>) -> Result<(), Report> + 'static) -> Self {
        Self::Run(Box::new(job))
    }

    /// Lets Ctrl-C stop the operation rather than kill the process, so that it can close the library.
    pub(super) fn stoppable(self) -> Self {
        let Self::Run(job) = self else { return self };
        Self::run(|session| {
            session.catch_signals();
            job(session)
        })
    }
}

/// One run of one command.
pub(crate) struct Session<'a> {
    pub(super) context: &'a Context,
    pub(super) printer: Printer,
    stop: Stop,
    catching_signals: Once,
}

impl<'a> Session<'a> {
    pub(crate) fn new(context: &'a Context, printer: Printer) -> Self {
        Self { context, printer, stop: Stop::default(), catching_signals: Once::new() }
    }

    pub(crate) fn carry_out(self, job: Job) -> Result<ExitCode, Report> {
        let result = job(&self);
        if result.is_err() && self.stop.is_requested() {
            say("");
            say("interrupted: what was saved is kept, and the next run carries on");
            return Ok(INTERRUPTED.into());
        }
        result.map(|()| ExitCode::SUCCESS)
    }

    /// Carries out `request`, showing its progress until it ends.
    pub(super) fn call<R, T, E: Explain>(
        &self,
        request: R,
        operation: Operation<R, T, E>,
    ) -> Result<T, Report> {
        let screen = &self.printer.screen;
        let call = Call { context: self.context, observer: &|event| self.observe(event), stop: &self.stop };
        let result = operation(request, &call).map_err(|error| {
            screen.warn_all(error.warnings(Caller::Terminal));
            error.explain(Caller::Terminal)
        });
        screen.clear();
        let ending = self.context.tape.finish(result.is_ok());
        recording::conclude(result, ending, screen)
    }

    fn observe(&self, event: Event) {
        // Any command may find that it has to upgrade the library, and an import writes only once it has
        // read its input. From then on there is a file to close.
        if matches!(event, Event::Progress(progress) if matches!(progress.phase, Phase::Upgrading | Phase::Importing))
        {
            self.catch_signals();
        }
        self.printer.screen.observe(event);
    }

    pub(super) fn catch_signals(&self) {
        // Without a handler, Ctrl-C still ends the process, and still costs only one batch.
        self.catching_signals.call_once(|| drop(stop_on_termination(self.stop.clone())));
    }

    pub(super) fn show(&self, view: &impl View) -> Result<(), Report> {
        self.printer.show(view, self.context.now())
    }
}
