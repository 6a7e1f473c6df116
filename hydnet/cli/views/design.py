from itertools import groupby

from hydnet.cli.terminal import print_table, print_warnings, say
from hydnet.design.sheet import Sheet


def show_sheet(sheet: Sheet, formulas: bool) -> None:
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
