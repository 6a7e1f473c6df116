/* What hydnet would warn of in a run. Each cause is told once. */

static int count_warnings(const Unit *unit) {
    int i, count = 0;
    for (i = 0; i < UNIT_LIMITS; i++) count += unit->run.limits[i].is_told;
    return count;
}

/* A slow limit counts once its build-up has summed to 1, or if the steady state is beyond it already. */
static fmi2Status watch_limits(Unit *unit) {
    Run *run = &unit->run;
    fmi2Status status = fmi2OK;
    int i;
    evaluate(unit, unit_limits, unit->limits);
    for (i = 0; i < UNIT_LIMITS; i++) {
        const double *found = unit->limits + 3 * i;
        LimitState *state = &run->limits[i];
        char value[40] = "";
        state->level = fmax(0.0, state->level + (run->time - run->watched_until) * (state->build_up + found[2]) / 2);
        state->build_up = found[2];
        if (!(found[0] > 0) || run->limits[limits[i].cause].is_told) continue;
        if (limits[i].is_slow && state->level < 1 && run->is_initialised) continue;
        run->limits[limits[i].cause].is_told = 1;
        if (limits[i].has_value) snprintf(value, sizeof value, "%.4g", found[1]);
        status = tell(unit, fmi2Warning, "at %g s, %s%s%s", run->time, limits[i].before, value, limits[i].after);
    }
    run->watched_until = run->time;
    return status;
}

/* The states at the start are steady only for the model's own values. A port left open often gives 0. */
static fmi2Status watch_start_values(Unit *unit) {
    Run *run = &unit->run;
    fmi2Status status = fmi2OK;
    int i;
    for (i = 0; i < UNIT_INPUTS; i++) {
        const Input *input = &inputs[i];
        if (run->is_start_told[i] || fabs(run->values[i] - input->start) <= 1e-4 * fabs(input->start)) continue;
        run->is_start_told[i] = 1;
        status = tell(unit, fmi2Warning, "%s starts at %g, but the steady start is for %g (unit: %s), so this is a "
                      "step; for a steady start at this value, export again with --set",
                      input->name, run->values[i], input->start, *input->unit ? input->unit : "1");
    }
    return status;
}
