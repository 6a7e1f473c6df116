/* The rows of the tables in model.h. */

typedef struct { const char *name, *unit; double start, size, least, most; } Input;

typedef struct { const char *name; double start, nominal; } State;

/* Its delays are for switching on and off. Without a condition for off, that is when the one for on breaks. */
typedef struct { const char *name; int has_off; double delays[2]; } Switch;

/* What a switch does to one parameter. It takes the time `over`, and is a step if that is 0. */
typedef struct { int owner, was_on, parameter; double target, over; } Change;

/* Limits with the same `cause` give one warning between them. A slow one must build up first. */
typedef struct { const char *before, *after; int has_value, is_slow, cause; } Limit;
