/* The switches of the model, as FMI events. They follow the rules of a run in hydnet. */

/* An importer may reach the time of an event only within its round-off. */
static int has_come(const Unit *unit, double time) { return time <= unit->run.time + 1e-13 * fabs(unit->run.time); }

static int is_enabled(const Unit *unit, int i) { return unit->conditions[3 * i + 2] > 0.5; }

/* It falls through zero when the condition of a switch is met, or breaks again. */
static double distance(const Unit *unit, int i) {
    const SwitchState *state = &unit->run.switches[i];
    int is_waiting = state->due < HUGE_VAL, watches_off = state->is_on && switches[i].has_off;
    int awaits_holding = state->is_on && !watches_off ? is_waiting : !is_waiting;
    double margin = unit->conditions[3 * i + watches_off];
    return awaits_holding ? UNIT_DEAD_BAND - margin : margin - UNIT_DEAD_BAND / 2;
}

static double next_event_time(const Unit *unit) {
    double next = HUGE_VAL;
    int i;
    for (i = 0; i < UNIT_SWITCHES; i++) next = fmin(next, unit->run.switches[i].due);
    for (i = 0; i < UNIT_SWITCHED; i++)
        if (unit->run.ramps[i].is_moving) next = fmin(next, unit->run.ramps[i].end);
    return next;
}

/* An input can make a condition true without an event, where the importer does not see an indicator cross. */
static int is_event_missed(Unit *unit) {
    int i;
    evaluate(unit, unit_conditions, unit->conditions);
    for (i = 0; i < UNIT_SWITCHES; i++)
        if (is_enabled(unit, i) && distance(unit, i) <= 0) return 1;
    return has_come(unit, next_event_time(unit));
}

/* A later change to a parameter takes over from wherever it is. */
static void change(Run *run, int parameter, double target, double over) {
    Ramp *ramp = &run->ramps[parameter];
    ramp->first = ramp_value(ramp, run->time);
    ramp->last = target;
    ramp->start = run->time;
    ramp->end = run->time + over;
    ramp->is_moving = ramp->end > ramp->start;
}

static fmi2Status toggle(Unit *unit, int i) {
    Run *run = &unit->run;
    SwitchState *state = &run->switches[i];
    double brief = 1e-3 * ((run->stop < HUGE_VAL ? run->stop : run->time) - run->start);
    int k;
    /* The first of the switched parameters are the switches' own states. */
    change(run, i, !state->is_on, 0.0);
    for (k = 0; k < UNIT_CHANGES; k++)
        if (changes[k].owner == i && changes[k].was_on == state->is_on)
            change(run, changes[k].parameter, changes[k].target, changes[k].over);
    state->is_on = !state->is_on;
    state->due = HUGE_VAL;
    if (!state->count || run->time - state->since > fmin(brief, 1.0)) {
        state->count = 0;
        state->since = run->time;
    }
    if (++state->count < UNIT_MANY_SWITCHINGS) return fmi2OK;
    return tell(unit, fmi2Error, "at %g s the switch %s switches on and off without end; set the conditions for on "
                "and off further apart, or give a delay", run->time, switches[i].name);
}

/* One switch acts at a time, and then all look again, until none is due. */
static fmi2Status let_switches_act(Unit *unit) {
    Run *run = &unit->run;
    int i;
    for (i = 0; i < UNIT_SWITCHED; i++)
        if (has_come(unit, run->ramps[i].end)) run->ramps[i].is_moving = 0;
    for (;;) {
        evaluate(unit, unit_conditions, unit->conditions);
        for (i = 0; i < UNIT_SWITCHES; i++) {
            SwitchState *state = &run->switches[i];
            if (!is_enabled(unit, i))
                state->due = HUGE_VAL;
            else if (distance(unit, i) < UNIT_DEAD_BAND / 8) /* An importer may stop just short of the crossing. */
                state->due = state->due < HUGE_VAL ? HUGE_VAL : run->time + switches[i].delays[state->is_on];
        }
        for (i = 0; i < UNIT_SWITCHES && !has_come(unit, run->switches[i].due); i++) {}
        if (i == UNIT_SWITCHES) return fmi2OK;
        if (toggle(unit, i) != fmi2OK) return fmi2Error;
    }
}
