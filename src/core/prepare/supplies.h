/* Resources become supplies: when each is there, and who is asked first for a skill. */
#ifndef DFJSP_CORE_SUPPLIES_H
#define DFJSP_CORE_SUPPLIES_H

#include "core/model/needs.h"

/* Those who have one skill. */
typedef struct Trade {
    ResourceIx *members; /* those that others can least use come first */
    int count;
    bool is_of_tools;
    bool has_shifts; /* a member's calendar goes on past what is written out */
    bool is_away;    /* and one such member is not there in its last weeks */
    bool ends;       /* after some time none of them is ever there again */
    bool shrinks;    /* that holds for one of them */
} Trade;

/* `calendars` are those of the shop's timetables. */
Supplies supplies_new(Host *host, const Shop *shop, const Calendar *const *calendars);

/* By skill. */
Trade *trades_new(Host *host, const Shop *shop, const Supplies *supplies);

/* When any of them is there, allowing only for the absences that begin before `absences_before`. */
Spans trade_presence(Host *host, const Shop *shop, const Trade *trade, Time absences_before);

/* Whether the calendar goes on, but has no work in the last weeks that are written out. */
static inline bool is_away_at_horizon(const Shop *shop, const Calendar *calendar)
{
    Time horizon = shop->calendar_span.to;

    return calendar != NULL && calendar->continues &&
           calendar_work(calendar, horizon - FOUR_WEEKS) == calendar->total;
}

#endif
