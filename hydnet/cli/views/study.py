from hydnet.cli.terminal import print_table, print_warnings, say
from hydnet.report.studies.wording import account_of
from hydnet.studies.study import Findings

_MOST_ROWS = 60


def show_findings(findings: Findings) -> None:
    account = account_of(findings)
    say(account.headline, "bold green" if findings.passed else "bold red")
    for reason in account.reasons:
        say(reason)
    for listing in account.listings:
        print_table(listing.header, listing.rows[:_MOST_ROWS], listing.numeric)
        if listing.total > _MOST_ROWS:
            say(f"and {listing.total - _MOST_ROWS} more rows, which --json and --out give")
    print_warnings(account.warnings)
    say()
    say(account.effort)
