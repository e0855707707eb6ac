/*
 * A plan as one bytea, about a dozen bytes an operation. This is a stored format.
 *
 * Every number is a base-128 varint, low bits first, and signed ones are zigzag coded. The header
 * is the format's version and the run's now in seconds from the year 2000. A row is its flags
 * (bits 0-4: which of its five times are set; 5-7: status; 8-9: priority), its machine and its
 * fitter (counted from 1 in the run's keys, 0 for none), and each time that is set, as the
 * distance from the time written before it. Format 1, of version 0.1.0, ends there.
 *
 * Format 2 goes on with a 0, or with a 1 and for each operation its two turns and its count of
 * bookings. A booking is its resource (from 0 in the run's keys) times 4, plus 2 if its amount is
 * not that of the booking before, plus its activity; its skill; that amount, in billionths; its
 * start, from the start written before it; and its length.
 */
#ifndef DFJSP_PG_PACKED_H
#define DFJSP_PG_PACKED_H

#include "datatype/timestamp.h"

#include "core/result/layout.h"

/* SQL reads it back, through dfjsp_internal.unpack_plan() and unpack_bookings(). */
bytea *pack_plan(TimestampTz now, const Layout *layout, int count);

/* Of its `count` operations. They are 0 in a plan without bookings. */
Turns *unpack_turns(const bytea *packed, int count);

#endif
