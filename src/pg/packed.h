/*
 * A plan as one bytea, about a dozen bytes an operation. This is a stored format.
 *
 * Every number is a base-128 varint, low bits first, and signed ones are zigzag coded. The header
 * is the format's version and the run's now in seconds from the year 2000. A row is its flags
 * (bits 0-4: which of its five times are set; 5-7: status; 8-9: priority), its machine and its
 * fitter (counted from 1 in the run's keys, 0 for none), and each time that is set, as the
 * distance from the time written before it.
 */
#ifndef DFJSP_PG_PACKED_H
#define DFJSP_PG_PACKED_H

#include "datatype/timestamp.h"

#include "core/model/row.h"

/* SQL reads it back, through dfjsp_internal.unpack_plan(). */
bytea *pack_rows(TimestampTz now, const Row *rows, int count);

#endif
