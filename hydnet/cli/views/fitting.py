from hydnet.cli.delivery import Delivery, Files
from hydnet.cli.terminal import print_table, print_warnings, say
from hydnet.files.results.fitting import comparison_csv, fitted_toml
from hydnet.fitting.comparison import Comparison
from hydnet.fitting.estimation import Fit
from hydnet.report.fitting.wording import error_rows, estimate_rows, headline


def deliver_comparison(comparison: Comparison, fit: Fit | None, deliver: Delivery) -> None:
    """Alone, or with the fit that it belongs to."""
    found = fit or comparison

    def show() -> None:
        say(headline(comparison, fit), "bold")
        if fit is not None:
            print_table(*estimate_rows(fit), numeric=(1, 2, 3, 4))
        print_table(*error_rows(comparison), numeric=range(2, 8))
        print_warnings(found.warnings)

    def files() -> Files:
        from hydnet.report.fitting.report import comparison_report, fit_report

        report = comparison_report(comparison) if fit is None else fit_report(fit)
        model = {} if fit is None or deliver.out is None else {"fitted.toml": fitted_toml(fit, deliver.out)}
        return model | {"comparison.csv": comparison_csv(comparison), "report.html": report.html()}

    deliver(found.summary, show, files)
