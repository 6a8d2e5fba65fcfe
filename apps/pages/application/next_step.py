"""What the reader of an application's page should do next: one sentence, and the button for it."""

from collections.abc import Collection
from dataclasses import dataclass, field

from django.template.defaultfilters import date
from django.urls import reverse
from django.utils.translation import gettext as _

from apps.accounts.models import Role, User
from apps.applications.models import Application, Status
from apps.assessments.commissioning import Requirement
from apps.assessments.models import Assessment, ChangedPlant, Outcome, Proposal
from apps.pages.application.results import Results
from apps.pages.queue.finding import next_case


@dataclass(frozen=True)
class Button:
    """A link, or a button that posts to its address."""

    label: str
    url: str
    posts: bool = False
    outcome: str = ""  # that it preselects in the form of the decision


@dataclass(frozen=True)
class NextStep:
    """A sentence with its buttons, of which the first is the main one."""

    sentence: str
    buttons: list[Button] = field(default_factory=list)
    form: str = ""  # the name of a step whose form stands in place of the main button


@dataclass(frozen=True)
class Standing:
    """All on which the next step depends."""

    application: Application
    user: User
    assessment: Assessment
    results: Results
    possible: Collection[str]  # the names of the steps that the user can take now
    is_stale: bool
    missed: list[Requirement]
    must_measure: bool
    must_record_settings: bool
    unrecorded: list[Requirement]  # without which the case closes only with a reason
    lacks_letterhead: bool
    proposal: Proposal | None
    chosen_plant: ChangedPlant | None
    lapsed_plant: ChangedPlant | None

    @property
    def misses_only_settings(self) -> bool:
        """Whether a prescribed value is missed, and each that is missed is set and not measured."""
        return bool(self.missed) and all(each.is_setting for each in self.missed)

    def url(self, name: str, *arguments: object) -> str:
        """The address of this name for the application."""
        return reverse(name, args=[self.application.pk, *arguments])


def next_step(standing: Standing) -> NextStep:
    """The next step of the user who reads the page."""
    if standing.application.installation.customer.erased_at:
        return NextStep(_("This customer's data has been erased, so the case cannot change."))
    if standing.user.is_engineer:
        return _engineers(standing) if standing.application.is_open else _engineers_once_ended(standing)
    return _installers(standing) if standing.application.is_open else _installers_once_ended(standing)


# An engineer


def _engineers(standing: Standing) -> NextStep:
    """First comes whatever keeps the engineer from deciding."""
    assessment = standing.assessment
    assess_again = Button(_("Assess again"), standing.url("assess-again"), posts=True)
    if standing.proposal:
        return _second_signature(standing, standing.proposal)
    if standing.application.paused_on:
        buttons = [_onward(standing), assess_again] if standing.is_stale else [_onward(standing)]
        return NextStep(_("The applicant owes an answer, and the due date pauses until then."), buttons)
    if "set_point" in standing.possible:
        return NextStep(_("Set the connection point, and the case is assessed."), form="set_point")
    if assessment.pending:
        return NextStep(_("Wait for the result. It appears here by itself."))
    if standing.is_stale:
        return NextStep(_("Assess the case with today's data before you decide."), [assess_again])
    if not assessment.verdict:
        return _after_a_failed_calculation(standing)
    if standing.lacks_letterhead:
        return NextStep(
            _("Ask an administrator to enter the letterhead. No decision is possible without it.")
        )
    if standing.chosen_plant:
        return _with_a_change(standing, standing.chosen_plant)
    if standing.lapsed_plant:
        return NextStep(_("Settle the change that was chosen earlier."))
    return _by_the_verdict(standing)


def _second_signature(standing: Standing, proposal: Proposal) -> NextStep:
    if standing.is_stale and proposal.outcome != Outcome.REVOKED:
        send_back = Button(_("Send it back…"), "#step-send_back")
        return NextStep(_("The case must be assessed again, so it cannot be signed."), [send_back])
    if "countersign" in standing.possible:
        sentence = _("%(name)s has signed “%(outcome)s”. Check the terms below, and sign too.")
        words = {"name": proposal.signer_name, "outcome": Outcome(proposal.outcome).label}
        return NextStep(sentence % words, form="countersign")
    return NextStep(_("Another engineer must sign."), [_onward(standing)])


def _with_a_change(standing: Standing, plant: ChangedPlant) -> NextStep:
    if plant.verdict == "pass":
        approve = Button(_("Approve with conditions…"), "#decide", outcome=Outcome.APPROVED_WITH_CONDITIONS)
        return NextStep(_("Approve the plant on condition that it is changed."), [approve])
    if plant.verdict:
        sentence = _("The changed plant does not pass by itself. Read its findings, then decide.")
        return NextStep(sentence, [Button(_("Read the findings"), "#changed-findings")])
    if plant.pending:
        return NextStep(_("Wait for the result. It appears here by itself."))
    return _after_a_failed_calculation(standing)


def _after_a_failed_calculation(standing: Standing) -> NextStep:
    retry = Button(_("Try again"), standing.url("retry"), posts=True)
    return NextStep(_("Remove the cause, so that the assessment can run."), [retry])


def _by_the_verdict(standing: Standing) -> NextStep:
    results = standing.results
    ask = Button(_("Ask the installer…"), "#step-request_information")
    reject = Button(_("Reject…"), "#decide", outcome=Outcome.REJECTED)
    if standing.assessment.verdict == "pass":
        approve = Button(_("Approve…"), "#decide", outcome=Outcome.APPROVED)
        if results.warns:
            return NextStep(_("Check the warning below before you approve."), [approve])
        return NextStep(_("No rule stands against an approval."), [approve])
    if standing.assessment.verdict == "review":
        return _for_judgement(standing, ask)
    if results.answer.remedy and results.can_carry_out_remedy:
        url = standing.url("make-condition", standing.assessment.pk, results.answer.remedy.kind)
        if results.needs_several_changes_to_a_part:
            revise_url = standing.url("apply-remedy", standing.assessment.pk, results.answer.remedy.kind)
            sentence = _(
                "It fails in more than one study, and only one remedy can be a condition. Ask the installer, "
                "or apply this one as a revision first."
            )
            return NextStep(sentence, [ask, Button(_("Apply as a revision"), revise_url, posts=True), reject])
        if not results.remedy_settles_all:
            make_condition = Button(_("Make this a condition"), url, posts=True)
            sentence = _(
                "The remedy does not settle everything. Ask the installer, or weigh the rest yourself."
            )
            return NextStep(sentence, [ask, make_condition, reject])
        approve = Button(_("Approve with this remedy…"), f"{url}#decide", posts=True)
        return NextStep(
            _("Approve on condition that the remedy is built, or reject."), [approve, ask, reject]
        )
    if results.answer.advice_can_be_ordered:
        approve = Button(_("Approve with conditions…"), "#decide", outcome=Outcome.APPROVED_WITH_CONDITIONS)
        return NextStep(_("Write the protection into the conditions, or reject."), [approve, ask, reject])
    return NextStep(_("Reject the application, or ask the installer for another design."), [reject, ask])


def _for_judgement(standing: Standing, ask: Button) -> NextStep:
    """The engineer's own data come first, since they may settle the case without a question."""
    first_of = {gap.giver: gap for gap in reversed(standing.results.gaps)}
    decide = Button(_("Go to the decision"), "#decide")
    if (gap := first_of.get(Role.ENGINEER)) and gap.url:
        enter = Button(_("Enter the data"), gap.url)
        return NextStep(_("Enter the data that the operator must give."), [enter, decide])
    if Role.INSTALLER in first_of:
        return NextStep(_("Ask the installer for what is missing. The questions are drafted."), [ask, decide])
    if Role.ADMINISTRATOR in first_of:
        return NextStep(_("Ask an administrator for the area's data, or decide without them."), [decide])
    return NextStep(_("The rules leave this case to you. Decide, and write down why."), [decide, ask])


def _engineers_once_ended(standing: Standing) -> NextStep:
    application = standing.application
    onward = _onward(standing)
    if standing.misses_only_settings:
        record = Button(_("Record a setting…"), "#step-measure")
        return NextStep(_("Have the setting corrected and record it again, or revoke."), [record, onward])
    if standing.missed:
        measure = Button(_("Record a measurement…"), "#step-measure")
        return NextStep(_("Have the plant corrected and measured again, or revoke."), [measure, onward])
    if application.has_expired:
        reopen = Button(_("Reopen…"), "#step-reopen")
        return NextStep(_("Reopen the case to extend the approval, or revoke it."), [reopen, onward])
    if standing.unrecorded and "measure" in standing.possible:
        if all(each.is_setting for each in standing.unrecorded):
            sentence = _("Once the plant is in service, record what was set. Then you can close the case.")
            return NextStep(sentence, [onward, Button(_("Record a setting…"), "#step-measure")])
        sentence = _("Once the plant is in service, record what was measured. Then you can close the case.")
        return NextStep(sentence, [onward, Button(_("Record a measurement…"), "#step-measure")])
    if "close" in standing.possible:
        close = Button(_("Close the case…"), "#step-close")
        return NextStep(_("Nothing is left to do until the plant is in service."), [onward, close])
    return NextStep(_("Nothing is left to do in this case."), [onward])


def _onward(standing: Standing) -> Button:
    """To the next case that waits for this engineer, or else to the list."""
    if following := next_case(standing.user, standing.application):
        return Button(_("Next case"), following.get_absolute_url())
    return Button(_("Back to the list"), reverse("home"))


# An installer


def _installers(standing: Standing) -> NextStep:
    revise = standing.url("revise")
    can_change_the_result = "revise" in standing.possible and not standing.is_stale
    own_gap = next((gap for gap in standing.results.gaps if gap.giver == Role.INSTALLER), None)
    first_input = f"{revise}#{own_gap.anchor}" if own_gap else revise
    if standing.application.paused_on:
        buttons = [
            Button(_("Answer with a revision"), first_input),
            Button(_("Answer in words…"), "#step-answer"),
        ]
        return NextStep(_("The operator has a question. The review goes on once you answer."), buttons)
    if can_change_the_result and standing.assessment.verdict == "fail":
        sentence = _("As it stands, the plant is likely to be rejected. You can change it now.")
        return NextStep(sentence, [Button(_("Change the application"), revise)])
    if can_change_the_result and own_gap:
        add = Button(_("Add the data"), first_input)
        return NextStep(_("Add what is missing, and the operator need not ask for it."), [add])
    return NextStep(_("You need not do anything. An engineer decides, and you get a letter."))


def _installers_once_ended(standing: Standing) -> NextStep:
    application = standing.application
    write = Button(_("Write to the operator…"), "#step-message")
    if standing.misses_only_settings:
        return NextStep(_("Correct the setting, and send us its new record."), [write])
    if standing.missed:
        return NextStep(_("Correct the installation, and send a new measurement."), [write])
    if application.has_expired:
        return NextStep(_("Ask the operator for a new approval before you commission."), [write])
    if application.status == Status.REJECTED:
        sentence = _("A revision with a changed design is reviewed again under the same reference.")
        return NextStep(sentence, [Button(_("Change the application"), standing.url("revise"))])
    if application.status == Status.CLOSED or not application.approval_stands:
        return NextStep(_("Nothing is left to do in this case."))
    if standing.must_measure and standing.must_record_settings:
        sentence = _(
            "Put it into service by %(date)s, then send us your measurement and the record of the settings."
        )
    elif standing.must_measure:
        sentence = _("Put it into service by %(date)s, then send us the record of your measurement.")
    elif standing.must_record_settings:
        sentence = _("Put it into service by %(date)s, then send us the record of the settings.")
    else:
        sentence = _("Put it into service by %(date)s, then tell us the day.")
    return NextStep(sentence % {"date": date(application.valid_until)}, [write])
