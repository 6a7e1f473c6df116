/* The few types of FMI 2.0 that hydnet needs to build a binary. An importer that builds the sources has its own. */
#include <stddef.h>

#if defined(__CYGWIN__)
#error "a DLL from Cygwin does not load in other programs"
#elif defined(_WIN32)
#define FMI2_Export __declspec(dllexport)
#else
#define FMI2_Export __attribute__((visibility("default")))
#endif

/* The binary goes into a folder for 64 bits, so a compiler for 32 must fail here. */
typedef char needs_a_compiler_for_64_bits[sizeof(void *) == 8 ? 1 : -1];

typedef void *fmi2Component, *fmi2FMUstate;
typedef const char *fmi2String;
typedef char fmi2Byte;
typedef double fmi2Real;
typedef int fmi2Integer, fmi2Boolean;
typedef unsigned fmi2ValueReference;
typedef enum { fmi2OK, fmi2Warning, fmi2Discard, fmi2Error } fmi2Status;
typedef enum { fmi2ModelExchange, fmi2CoSimulation } fmi2Type;

typedef struct {
    void (*logger)(void *, fmi2String, fmi2Status, fmi2String, fmi2String, ...);
    void (*unused[3])(void);
    void *componentEnvironment;
} fmi2CallbackFunctions;

typedef struct {
    fmi2Boolean newDiscreteStatesNeeded, terminateSimulation, nominalsOfContinuousStatesChanged;
    fmi2Boolean valuesOfContinuousStatesChanged, nextEventTimeDefined;
    fmi2Real nextEventTime;
} fmi2EventInfo;
