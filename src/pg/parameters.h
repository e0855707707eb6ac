/* The dfjsp.* configuration parameters. */
#ifndef DFJSP_PG_PARAMETERS_H
#define DFJSP_PG_PARAMETERS_H

typedef enum EventMode {
    EVENTS_BY_POLICY,
    EVENTS_IMMEDIATE,
    EVENTS_QUEUED,
    EVENTS_OFF
} EventMode;

typedef struct Parameters {
    int time_limit_ms;
    int event_time_limit_ms;
    int threads;
    int generations;
    int seed;
    int algorithm;
    int population;
    double crossover_rate;
    double mutation_rate;
    int on_event;
    char *now;

    /* Ceilings that only a superuser can move. */
    int max_time_limit_ms;
    int max_threads;
    int max_memory_kb;

    /* For tests: the core's allocation of this number fails. 0 is none. */
    int failing_allocation;
} Parameters;

extern Parameters parameters;

/* Refuses to go on in a session that has lost the administrator's value of a ceiling. */
void require_ceilings(void);

/* The session's, within the ceiling and the cores. */
int allowed_threads(void);

const char *algorithm_name(int algorithm);

#endif
