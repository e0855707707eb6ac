/* A shop with the rules of a run applied to it: what is settled, and the problem that is left. */
#ifndef DFJSP_CORE_SITUATION_H
#define DFJSP_CORE_SITUATION_H

#include "core/model/problem.h"
#include "core/prepare/warning.h"

typedef enum AttemptChange {
    ATTEMPT_KEPT,
    ATTEMPT_VOID,    /* a long repair: the operation starts again */
    ATTEMPT_RESTORED /* its interrupted attempt counts after all */
} AttemptChange;

typedef struct Pin {
    MachineIx machine;
    Time start;
} Pin;

/* What a run has settled about one operation. */
typedef struct Standing {
    Row row; /* the facts, the status and the class */
    Pieces to_make;
    Share left;             /* of its machining, where that is open */
    Time since;             /* of started work: when it last came onto its machine */
    Pin pin;                /* as far as it still counts */
    MachineIx paused_on;    /* the machine that it keeps, because it was set aside there */
    MachineIx has_own_kind; /* the machine where only other work first would cost it a setup */
    AttemptChange attempt;
    MachineIx interrupted_on;
    Time interrupted_at;
    bool ran_late; /* to be remembered for the next run, with the ends that it missed */
    Ends missed;
    MachineIx set_up_on; /* the machine that it keeps, because its setup has begun there */
    bool setup_stands;   /* nothing else has been on that machine since */
    Time set_up_at;      /* if so, and the setup has needs and a length: when it ends */
    TaskIx machining;
    TaskIx fitting;
} Standing;

typedef struct Situation {
    const Shop *shop;
    Standing *standings;
    Bookings *begun; /* by operation, where there are needs: for the rest of what has begun */
    Warnings warnings;
    Problem problem;
    bool outran_calendars; /* started work ends after the written-out calendars */
} Situation;

Situation *situation_prepare(Host *host, const Shop *shop, const Policy *policy);

/* When begun machining ends if it needs `extra` more than its estimate, and pauses no longer. */
Time estimate_machine_end(Host *host, const Shop *shop, const Policy *policy, OperationIx operation,
                          Duration extra);

#endif
