from hydnet.cli.options import Json, ModelFile, Out, Settings, Strict, model_from


def command(
    model: ModelFile, out: Out = None, settings: Settings = None, as_json: Json = False, strict: Strict = False
) -> None:
    """Find where a machine floats: gaps, pressures, flows and powers."""
    from hydnet.analysis.steady.operating_point import steady
    from hydnet.cli.delivery import Delivery
    from hydnet.cli.views.steady import deliver_point

    deliver_point(steady(model_from(model, settings)), Delivery(out, as_json, strict))
