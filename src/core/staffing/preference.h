/*
 * Who is asked first, of those who could serve a need at the same time. It never makes work wait.
 *
 * 1. Whoever the previous plan had on this work at this time, or next.
 * 2. Whoever has been on this operation so far.
 * 3. Whoever else the previous plan had on it.
 * 4. Those whom the previous plan had on nothing else then, so that other work keeps its people.
 * 5. The rest.
 */
#ifndef DFJSP_CORE_PREFERENCE_H
#define DFJSP_CORE_PREFERENCE_H

#include "core/staffing/roster.h"

/*
 * Takes what the resource can give, but of a shared amount no more than `most`. Returns whether the
 * need is met now. A resource may be asked again, and then gives more.
 */
typedef bool Asker(void *state, ResourceIx resource, Amount most);

/* Of the operation's own bookings, only the last are looked at. */
#define MOST_REMEMBERED 8

static SPECIALISED bool ask_previous(const Call *call, const Need *need, Activity activity,
                                     Time time, bool current, Asker *ask, void *state)
{
    int asked = 0;

    for (const Booking *b = call->previous.list;
         b < call->previous.list + call->previous.count && asked < need->candidate_count; b++) {
        if (b->skill != need->skill || (b->activity == activity && b->time.to > time) != current)
            continue;
        asked++;
        if (ask(state, b->resource,
                current && need->amounts[activity] > ONE_WHOLE ? b->amount : FOREVER))
            return true;
    }
    return false;
}

static SPECIALISED bool ask_in_turn(const Roster *roster, const Call *call, const Need *need,
                                    Activity activity, Span time, Asker *ask, void *state)
{
    const Supply *supplies = roster->supplies->list;
    bool any_claimed = false;

    if (need->candidate_count == 1)
        return ask(state, need->candidates[0], FOREVER);
    if (call->previous.count > 0 && ask_previous(call, need, activity, time.from, true, ask, state))
        return true;
    for (int i = roster->count - 1; i >= max_int(call->since, roster->count - MOST_REMEMBERED);
         i--) {
        if (roster->log[i].skill == need->skill && ask(state, roster->log[i].resource, FOREVER))
            return true;
    }
    if (call->previous.count > 0 &&
        ask_previous(call, need, activity, time.from, false, ask, state))
        return true;
    for (int pass = 0; pass == 0 || (pass == 1 && any_claimed); pass++) {
        for (int i = 0; i < need->candidate_count; i++) {
            bool claimed = spans_meet(supplies[need->candidates[i]].claims, time);

            any_claimed |= claimed;
            if (claimed == (pass == 1) && ask(state, need->candidates[i], FOREVER))
                return true;
        }
    }
    /* The last share may be small enough for one who had too little for the first. */
    for (int i = 0; need->amounts[activity] > ONE_WHOLE && i < need->candidate_count; i++) {
        if (ask(state, need->candidates[i], FOREVER))
            return true;
    }
    return false;
}

#endif
