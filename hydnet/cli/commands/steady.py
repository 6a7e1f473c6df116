from hydnet.cli.options import Json, ModelFile, Settings, model_from


def command(model: ModelFile, settings: Settings = None, as_json: Json = False) -> None:
    """Find where a machine floats: gaps, pressures, flows and powers."""
    from hydnet.analysis.steady.operating_point import steady
    from hydnet.cli.terminal import print_json
    from hydnet.cli.views.steady import show_point

    point = steady(model_from(model, settings))
    if as_json:
        print_json(point.summary())
    else:
        show_point(point)
