/* Steps that send pieces ahead to the next. model/overlap.h has what follows for the search. */
#ifndef DFJSP_CORE_SENDING_H
#define DFJSP_CORE_SENDING_H

#include "core/prepare/senders.h"

/* When the first batch of a sender that has started reaches the next step. */
Time batch_arrival(Draft *draft, OperationIx o);

/* Whether a sender on that machine and its running receiver can only work one at a time. */
bool takes_turns(const Draft *draft, OperationIx o, MachineIx machine);

#endif
