from hydnet.cli.options import Json, ModelFile, Settings, Strict, model_from


def command(model: ModelFile, settings: Settings = None, as_json: Json = False, strict: Strict = False) -> None:
    """Find where a machine floats: gaps, pressures, flows and powers."""
    from hydnet.analysis.steady.operating_point import steady
    from hydnet.cli.delivery import Delivery
    from hydnet.cli.views.steady import show_point

    point = steady(model_from(model, settings))
    Delivery(None, as_json, strict)(point.summary, lambda: show_point(point))
