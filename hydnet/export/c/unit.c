/* A model of hydnet as a unit for model exchange, after FMI 2.0. Compile this file alone, as C99 or later. */
#include <math.h>
#include <stdarg.h>
#include <stdio.h>
#include <stdlib.h>
#include <string.h>

#include "tables.h"
#include "model.h"

#ifdef UNIT_BINARY
#include "fmi_types.h"
#else
#if !defined(FMI2_FUNCTION_PREFIX) && !defined(FMI2_OVERRIDE_FUNCTION_PREFIX)
#define FMI2_FUNCTION_PREFIX UNIT_PREFIX
#endif
#include "fmi2Functions.h"
#endif

/* So that several units can be linked into one program. */
#define CASADI_SYMBOL_EXPORT static
#include "equations.h"

#include "instance.h"
#include "slopes.h"
#include "switches.h"
#include "warnings.h"

static fmi2Status worse(fmi2Status one, fmi2Status other) { return one > other ? one : other; }

static int is_allowed(const Input *input, double value) {
    return isfinite(value) && input->least <= value && value <= input->most;
}

static fmi2Status unsupported(fmi2Component c, const char *what) {
    return tell((Unit *)c, fmi2Error, "this unit has no %s", what);
}

/* The life of an instance. */

FMI2_Export const char *fmi2GetTypesPlatform(void) { return "default"; }

FMI2_Export const char *fmi2GetVersion(void) { return "2.0"; }

FMI2_Export void fmi2FreeInstance(fmi2Component c) {
    if (c) free(((Unit *)c)->name);
    free(c);
}

FMI2_Export fmi2Component fmi2Instantiate(fmi2String name, fmi2Type type, fmi2String guid, fmi2String resources,
                                          const fmi2CallbackFunctions *functions, fmi2Boolean visible,
                                          fmi2Boolean logging) {
    Unit *unit = name && guid && functions ? (Unit *)calloc(1, sizeof *unit) : NULL;
    if (unit && (unit->name = (char *)malloc(strlen(name) + 1))) {
        memcpy(unit->name, name, strlen(name) + 1);
        unit->logger = functions->logger;
        unit->environment = functions->componentEnvironment;
        start_afresh(unit);
        if (type != fmi2ModelExchange)
            unsupported(unit, "solver of its own; import it for model exchange");
        else if (strcmp(guid, UNIT_GUID))
            tell(unit, fmi2Error, "this binary belongs to another export than its description; import the FMU again");
        else
            return unit;
    }
    fmi2FreeInstance(unit);
    return NULL;
}

FMI2_Export fmi2Status fmi2SetDebugLogging(fmi2Component c, fmi2Boolean on, size_t n, const fmi2String categories[]) {
    return fmi2OK;
}

FMI2_Export fmi2Status fmi2SetupExperiment(fmi2Component c, fmi2Boolean has_tolerance, fmi2Real tolerance,
                                           fmi2Real start, fmi2Boolean has_stop, fmi2Real stop) {
    Unit *unit = (Unit *)c;
    unit->run.time = unit->run.start = unit->run.watched_until = start;
    unit->run.stop = has_stop ? stop : HUGE_VAL;
    forget(unit);
    if (!has_tolerance || tolerance <= 1.5 * UNIT_TOLERANCE) return fmi2OK;
    return tell(unit, fmi2Warning, "with a tolerance of %g, a solver can miss a valve that shuts or an accumulator "
                "that runs empty; set the relative tolerance to %g or less", tolerance, UNIT_TOLERANCE);
}

FMI2_Export fmi2Status fmi2EnterInitializationMode(fmi2Component c) { return fmi2OK; }

FMI2_Export fmi2Status fmi2ExitInitializationMode(fmi2Component c) {
    Unit *unit = (Unit *)c;
    fmi2Status status = watch_start_values(unit);
    status = worse(status, watch_limits(unit));
    unit->run.is_initialised = 1;
    return status;
}

FMI2_Export fmi2Status fmi2Terminate(fmi2Component c) { return fmi2OK; }

FMI2_Export fmi2Status fmi2Reset(fmi2Component c) {
    start_afresh((Unit *)c);
    return fmi2OK;
}

/* Variables. */

FMI2_Export fmi2Status fmi2GetReal(fmi2Component c, const fmi2ValueReference references[], size_t n,
                                   fmi2Real values[]) {
    Unit *unit = (Unit *)c;
    fmi2Status status = fmi2OK;
    size_t i;
    for (i = 0; i < n && status == fmi2OK; i++)
        if ((status = update(unit, references[i])) == fmi2OK) values[i] = unit->run.values[references[i]];
    return status;
}

FMI2_Export fmi2Status fmi2SetReal(fmi2Component c, const fmi2ValueReference references[], size_t n,
                                   const fmi2Real values[]) {
    Unit *unit = (Unit *)c;
    size_t i;
    forget(unit);
    for (i = 0; i < n; i++) {
        fmi2ValueReference place = references[i];
        if (!is_input(place) && !is_state(place)) return unsupported(c, "input or state with that value reference");
        if (is_input(place) && !is_allowed(&inputs[place], values[i]))
            return tell(unit, fmi2Error, "at %g s the input %s is %g, which the model does not allow; give it in SI, "
                        "like its start value of %g, and within its min and max",
                        unit->run.time, inputs[place].name, values[i], inputs[place].start);
        unit->run.values[place] = values[i];
    }
    /* Some importers give their inputs only after the initialisation. */
    return unit->run.is_initialised && unit->run.time == unit->run.start ? watch_start_values(unit) : fmi2OK;
}

#define WITHOUT_VARIABLES(function, type) \
    FMI2_Export fmi2Status function(fmi2Component c, const fmi2ValueReference references[], size_t n, type values[]) { \
        return n ? unsupported(c, "variables but real ones") : fmi2OK; \
    }

WITHOUT_VARIABLES(fmi2GetInteger, fmi2Integer)
WITHOUT_VARIABLES(fmi2GetBoolean, fmi2Boolean)
WITHOUT_VARIABLES(fmi2GetString, fmi2String)
WITHOUT_VARIABLES(fmi2SetInteger, const fmi2Integer)
WITHOUT_VARIABLES(fmi2SetBoolean, const fmi2Boolean)
WITHOUT_VARIABLES(fmi2SetString, const fmi2String)

/* Integration. */

FMI2_Export fmi2Status fmi2SetTime(fmi2Component c, fmi2Real time) {
    ((Unit *)c)->run.time = time;
    forget((Unit *)c);
    return fmi2OK;
}

FMI2_Export fmi2Status fmi2SetContinuousStates(fmi2Component c, const fmi2Real x[], size_t n) {
    if (n != UNIT_STATES) return unsupported(c, "such number of states");
    if (n) memcpy(((Unit *)c)->run.values + FIRST_STATE, x, n * sizeof *x);
    forget((Unit *)c);
    return fmi2OK;
}

FMI2_Export fmi2Status fmi2GetContinuousStates(fmi2Component c, fmi2Real x[], size_t n) {
    if (n != UNIT_STATES) return unsupported(c, "such number of states");
    if (n) memcpy(x, ((Unit *)c)->run.values + FIRST_STATE, n * sizeof *x);
    return fmi2OK;
}

FMI2_Export fmi2Status fmi2GetNominalsOfContinuousStates(fmi2Component c, fmi2Real nominals[], size_t n) {
    if (n != UNIT_STATES) return unsupported(c, "such number of states");
    while (n--) nominals[n] = states[n].nominal;
    return fmi2OK;
}

FMI2_Export fmi2Status fmi2GetDerivatives(fmi2Component c, fmi2Real rates[], size_t n) {
    fmi2Status status;
    if (n != UNIT_STATES) return unsupported(c, "such number of states");
    status = update_rates((Unit *)c);
    if (n) memcpy(rates, ((Unit *)c)->run.values + FIRST_RATE, n * sizeof *rates);
    return status;
}

FMI2_Export fmi2Status fmi2GetDirectionalDerivative(fmi2Component c, const fmi2ValueReference unknowns[], size_t n,
                                                    const fmi2ValueReference knowns[], size_t m,
                                                    const fmi2Real seed[], fmi2Real result[]) {
    size_t i;
    for (i = 0; i < m; i++)
        if (!is_input(knowns[i]) && !is_state(knowns[i])) return unsupported(c, "slopes but by inputs and states");
    return slopes((Unit *)c, unknowns, n, knowns, m, seed, result);
}

FMI2_Export fmi2Status fmi2CompletedIntegratorStep(fmi2Component c, fmi2Boolean is_final, fmi2Boolean *needs_event,
                                                   fmi2Boolean *terminates) {
    Unit *unit = (Unit *)c;
    fmi2Status status = watch_limits(unit);
    /* The count of warnings is discrete, so it may change only at an event. */
    *needs_event = is_event_missed(unit) || (UNIT_WARNINGS_OUTPUT >= 0 && count_warnings(unit) != unit->run.warnings);
    *terminates = 0;
    return status;
}

/* Events. */

FMI2_Export fmi2Status fmi2GetEventIndicators(fmi2Component c, fmi2Real indicators[], size_t n) {
    Unit *unit = (Unit *)c;
    int i;
    if (n != 2 * UNIT_SWITCHES) return unsupported(c, "such number of event indicators");
    evaluate(unit, unit_conditions, unit->conditions);
    for (i = 0; i < UNIT_SWITCHES; i++) {
        indicators[2 * i] = distance(unit, i);
        indicators[2 * i + 1] = unit->conditions[3 * i + 2] - 0.5;
    }
    return fmi2OK;
}

FMI2_Export fmi2Status fmi2EnterEventMode(fmi2Component c) { return fmi2OK; }

FMI2_Export fmi2Status fmi2EnterContinuousTimeMode(fmi2Component c) { return fmi2OK; }

FMI2_Export fmi2Status fmi2NewDiscreteStates(fmi2Component c, fmi2EventInfo *info) {
    Unit *unit = (Unit *)c;
    fmi2Status status = let_switches_act(unit);
    double next = next_event_time(unit);
    status = worse(status, watch_limits(unit));
    unit->run.warnings = count_warnings(unit);
    forget(unit);
    memset(info, 0, sizeof *info);
    info->nextEventTimeDefined = next < HUGE_VAL;
    info->nextEventTime = next < HUGE_VAL ? next : 0.0;
    return status;
}

/* What the description does not offer. The standard asks for these functions all the same. */

#define WITHOUT_STORING(function, ...) \
    FMI2_Export fmi2Status function(fmi2Component c, __VA_ARGS__) { return unsupported(c, "stored states"); }

WITHOUT_STORING(fmi2GetFMUstate, fmi2FMUstate *state)
WITHOUT_STORING(fmi2SetFMUstate, fmi2FMUstate state)
WITHOUT_STORING(fmi2FreeFMUstate, fmi2FMUstate *state)
WITHOUT_STORING(fmi2SerializedFMUstateSize, fmi2FMUstate state, size_t *size)
WITHOUT_STORING(fmi2SerializeFMUstate, fmi2FMUstate state, fmi2Byte bytes[], size_t size)
WITHOUT_STORING(fmi2DeSerializeFMUstate, const fmi2Byte bytes[], size_t size, fmi2FMUstate *state)
