/* One running copy of the machine. No state lies outside it, so an importer may run several at once. */

/* Value references run over the inputs, the outputs, the states and their rates. */
enum {
    FIRST_OUTPUT = UNIT_INPUTS,
    FIRST_STATE = FIRST_OUTPUT + UNIT_OUTPUTS,
    FIRST_RATE = FIRST_STATE + UNIT_STATES,
    VARIABLES = FIRST_RATE + UNIT_STATES
};

/* A parameter that a switch has set. It goes from `first` to `last` in a straight line while `is_moving`. */
typedef struct { int is_moving; double start, end, first, last; } Ramp;

/* It switches at the time `due`, unless its condition breaks before. It has switched `count` times `since` then. */
typedef struct { int is_on, count; double due, since; } SwitchState;

typedef struct { int is_told; double level, build_up; } LimitState;

/* C has no empty arrays, so each has a spare entry. */
typedef struct {
    double time, start, stop, watched_until;
    double values[VARIABLES + 1];
    int has_rates, has_outputs, is_initialised, is_start_told[UNIT_INPUTS + 1], warnings;
    Ramp ramps[UNIT_SWITCHED + 1];
    SwitchState switches[UNIT_SWITCHES + 1];
    LimitState limits[UNIT_LIMITS + 1];
} Run;

typedef struct {
    Run run;
    char *name;
    void (*logger)(void *, fmi2String, fmi2Status, fmi2String, fmi2String, ...);
    void *environment;
    double conditions[3 * UNIT_SWITCHES + 1], limits[3 * UNIT_LIMITS + 1], reals[UNIT_WORK_REALS + 1];
    casadi_int integers[UNIT_WORK_INTEGERS + 1];
} Unit;

typedef int Equations(const double **, double **, casadi_int *, double *, int);

/* Warnings and errors are told whether or not the importer has asked for a log. */
static fmi2Status tell(const Unit *unit, fmi2Status status, const char *format, ...) {
    static const char *const categories[] = {"", "logStatusWarning", "logStatusDiscard", "logStatusError"};
    char text[1000];
    va_list values;
    va_start(values, format);
    vsnprintf(text, sizeof text, format, values);
    va_end(values);
    if (unit->logger) unit->logger(unit->environment, unit->name, status, categories[status], "%s", text);
    return status;
}

static void forget(Unit *unit) { unit->run.has_rates = unit->run.has_outputs = 0; }

static void start_afresh(Unit *unit) {
    Run *run = &unit->run;
    int i;
    memset(run, 0, sizeof *run);
    run->stop = HUGE_VAL;
    for (i = 0; i < UNIT_INPUTS; i++) run->values[i] = inputs[i].start;
    for (i = 0; i < UNIT_STATES; i++) run->values[FIRST_STATE + i] = states[i].start;
    for (i = 0; i < UNIT_SWITCHED; i++) run->ramps[i].last = switched_starts[i];
    for (i = 0; i < UNIT_SWITCHES; i++) run->switches[i].due = HUGE_VAL;
}

static double ramp_rate(const Ramp *ramp) {
    return ramp->is_moving ? (ramp->last - ramp->first) / (ramp->end - ramp->start) : 0.0;
}

static double ramp_value(const Ramp *ramp, double time) {
    return ramp->is_moving && time < ramp->end ? ramp->first + ramp_rate(ramp) * (time - ramp->start) : ramp->last;
}

static void evaluate(Unit *unit, Equations *equations, double *results) {
    Run *run = &unit->run;
    double elapsed = run->time - run->start, switched[UNIT_SWITCHED + 1], rates[UNIT_SWITCHED + 1];
    const double *arguments[UNIT_WORK_POINTERS];
    double *places[UNIT_WORK_POINTERS];
    int i;
    for (i = 0; i < UNIT_SWITCHED; i++) {
        switched[i] = ramp_value(&run->ramps[i], run->time);
        rates[i] = ramp_rate(&run->ramps[i]);
    }
    arguments[0] = &elapsed;
    arguments[1] = run->values + FIRST_STATE;
    arguments[2] = run->values;
    arguments[3] = switched;
    arguments[4] = rates;
    places[0] = results;
    equations(arguments, places, unit->integers, unit->reals, 0);
}

/* A trial step may go where the laws have no value. The solver is then asked to take a shorter one. */
static fmi2Status update_rates(Unit *unit) {
    double *rates = unit->run.values + FIRST_RATE;
    int i;
    if (unit->run.has_rates) return fmi2OK;
    evaluate(unit, unit_rates, rates);
    for (i = 0; i < UNIT_STATES; i++)
        if (!isfinite(rates[i]))
            return tell(unit, fmi2Discard, "at %g s the rate of %s has no value; check the inputs, and use a "
                        "variable-step solver for stiff equations", unit->run.time, states[i].name);
    unit->run.has_rates = 1;
    return fmi2OK;
}

static void update_outputs(Unit *unit) {
    if (unit->run.has_outputs) return;
    evaluate(unit, unit_outputs, unit->run.values + FIRST_OUTPUT);
#if UNIT_WARNINGS_OUTPUT >= 0
    unit->run.values[FIRST_OUTPUT + UNIT_WARNINGS_OUTPUT] = unit->run.warnings;
#endif
    unit->run.has_outputs = 1;
}

static int is_input(fmi2ValueReference place) { return place < VARIABLES && (int)place < FIRST_OUTPUT; }

static int is_state(fmi2ValueReference place) { return place >= FIRST_STATE && place < FIRST_RATE; }

/* Work out one variable, if that has not been done since the last change. */
static fmi2Status update(Unit *unit, fmi2ValueReference place) {
    if (place >= VARIABLES) return tell(unit, fmi2Error, "this unit has no variable with the reference %u", place);
    if (place >= FIRST_RATE) return update_rates(unit);
    if (!is_input(place) && !is_state(place)) update_outputs(unit);
    return fmi2OK;
}
