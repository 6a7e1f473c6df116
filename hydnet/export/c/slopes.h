/* Slopes for the importer's Jacobian. Left to itself, a solver may take differences in steps that round-off swamps,
   since many states are 0 in a steady machine. The unit knows the size of each, and so a step that suits it. */

static const double SLOPE_STEP = 1e-7;

static double size_of(const Unit *unit, fmi2ValueReference place) {
    return fabs(unit->run.values[place]) + (is_input(place) ? inputs[place].size : 1.0);
}

/* By central differences, along `seed` for the inputs and states that are `knowns`. */
static fmi2Status slopes(Unit *unit, const fmi2ValueReference unknowns[], size_t n, const fmi2ValueReference knowns[],
                         size_t m, const double seed[], double result[]) {
    double kept[VARIABLES], largest = 0.0;
    fmi2Status status = fmi2OK;
    size_t i;
    int side;
    for (i = 0; i < m; i++) largest = fmax(largest, fabs(seed[i]) / size_of(unit, knowns[i]));
    for (i = 0; i < n; i++) result[i] = 0.0;
    memcpy(kept, unit->run.values, sizeof kept);
    for (side = -1; side <= 1 && largest > 0; side += 2) {
        double step = side * SLOPE_STEP / largest;
        for (i = 0; i < m; i++) unit->run.values[knowns[i]] += step * seed[i];
        forget(unit);
        for (i = 0; i < n && status == fmi2OK; i++)
            if ((status = update(unit, unknowns[i])) == fmi2OK) result[i] += side * unit->run.values[unknowns[i]] / 2;
        memcpy(unit->run.values, kept, sizeof kept);
    }
    for (i = 0; i < n; i++) result[i] *= largest / SLOPE_STEP;
    forget(unit);
    return status;
}
