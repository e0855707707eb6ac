/* The lengths of dfjsp.routing, which are text so that a bare number can mean hours. */
#ifndef DFJSP_PG_ROUTING_LENGTHS_H
#define DFJSP_PG_ROUTING_LENGTHS_H

#include "datatype/timestamp.h"

/* Blank text has neither. */
typedef struct WrittenLength {
    Interval *length;  /* in seconds alone */
    const char *fault; /* why there is none, to follow "which" */
} WrittenLength;

WrittenLength read_length(const char *written);

#endif
