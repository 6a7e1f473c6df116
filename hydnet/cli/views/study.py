from functools import partial

from hydnet.cli.delivery import Delivery, Files
from hydnet.cli.terminal import STYLES, print_table, print_warnings, say
from hydnet.files.results.study import runs_csv
from hydnet.report.studies.text import effort
from hydnet.report.studies.wording import text_of, tone_of
from hydnet.studies.findings import Findings

_MOST_ROWS = 60


def deliver_findings(findings: Findings, deliver: Delivery) -> None:
    def files() -> Files:
        from hydnet.report.studies.report import study_report

        report = study_report(findings)
        return {"runs.csv": runs_csv(findings), **report.pictures(), "report.html": report.html()}

    deliver(findings.summary, partial(_show, findings), files)


def _show(findings: Findings) -> None:
    text = text_of(findings)
    say(text.headline, STYLES[tone_of(findings)])
    for reason in text.reasons:
        say(reason)
    for listing in text.listings:
        print_table(listing.header, listing.rows[:_MOST_ROWS], listing.numeric)
        if listing.total > _MOST_ROWS:
            say(f"and {listing.total - _MOST_ROWS} more rows, which --json and --out give")
    print_warnings(findings.warnings)
    say()
    say(effort(findings))
