from functools import partial
from itertools import groupby

from hydnet.briefs.brief import Brief, Design
from hydnet.cli.delivery import Delivery, Files
from hydnet.cli.terminal import print_table, print_warnings, say
from hydnet.design.sheet import Sheet
from hydnet.files.briefs import design_files


def deliver_design(brief: Brief, design: Design, formulas: bool, deliver: Delivery) -> None:
    def files() -> Files:
        from hydnet.report.brief import design_report

        return design_files(design) | {"report.html": design_report(brief, design).html()}

    deliver(design.summary, partial(_show, design, formulas), files)
    if deliver.out is not None and design.model is not None and not deliver.as_json:
        say(f"Next: hydnet run {deliver.out / 'start_up.toml'}")


def _show(sheet: Sheet, formulas: bool) -> None:
    say(sheet.title, "bold")
    for section, steps in groupby(sheet.steps, lambda step: step.section):
        if formulas:
            say()
            say(section, "bold")
            for step in steps:
                working = [step.symbol, step.formula, step.numbers if step.operands else "", step.result]
                note = f"  ({step.note})" if step.note else ""
                say(f"  {step.name}: {' = '.join(dict.fromkeys(filter(None, working)))}{note}")
        else:
            print_table([section.ljust(40), ""], ([step.name, step.result] for step in steps if not step.is_given))
    if sheet.checks:
        say()
    for check in sheet.checks:
        say(f"{'pass' if check.passed else 'FAIL'}  {check.require}", "green" if check.passed else "red")
    print_warnings(sheet.warnings)
