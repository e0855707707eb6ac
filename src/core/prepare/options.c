/* Which stations can do a phase. */
#include "core/prepare/draft.h"

/* The phase's candidates, one by one: its listed machines, its own fitter, or every fitter. */
static int candidate_count(const Draft *draft, PhaseIx phase)
{
    const Operation *operation = &draft->shop->operations[operation_of(phase)];

    if (!is_fitting(phase))
        return operation->choice_count;
    return required_fitter(draft, operation->job) != NONE ? 1 : draft->fitter_count;
}

static Option candidate(const Draft *draft, PhaseIx phase, int i)
{
    const Operation *operation = &draft->shop->operations[operation_of(phase)];

    if (is_fitting(phase)) {
        MachineIx required = required_fitter(draft, operation->job);
        int first = draft->first_fitters[assignment_key(draft->shop, operation->job)];

        return (Option){required != NONE ? required
                                         : draft->fitters[(first + i) % draft->fitter_count],
                        0, operation->fitting};
    }
    Choice choice = operation->choices[i];
    return (Option){choice.machine,
                    setups_kind(&draft->stations[choice.machine].setups, operation->family),
                    choice.duration};
}

static bool has_time_left(const Station *station, Time release, Duration duration)
{
    if (!station->final)
        return true;
    Work ready = calendar_work(station->calendar, release);
    return station_is_open(station, station_earliest(station, ready, station->free, 0, duration),
                           duration);
}

int usable_options(const Draft *draft, PhaseIx phase, Option *options)
{
    int candidates = candidate_count(draft, phase), count = 0;

    for (int i = 0; i < candidates && !(is_fitting(phase) && count == MOST_FITTERS_TRIED); i++) {
        Option option = candidate(draft, phase, i);
        const Station *station = &draft->stations[option.station];

        /* All fittings of an assignment must get the same list, so theirs cannot depend on the
         * phase. */
        if (is_fitting(phase)
                ? has_time_left(station, 0, 0)
                : has_time_left(station, draft->phases[phase].release, option.duration))
            options[count++] = option;
    }
    return count;
}

void warn_of_no_option(Draft *draft, PhaseIx phase)
{
    int candidates = candidate_count(draft, phase);

    if (candidates == 0)
        warn(draft, WARN_NO_MACHINE, operation_of(phase), NONE, NONE);
    for (int i = 0; i < candidates; i++) {
        MachineIx m = candidate(draft, phase, i).station;
        Spans outages = draft->outages[m];
        bool down = outages.count > 0 && outages.spans[outages.count - 1].to >= NEVER;

        warn(draft, down ? WARN_MACHINE_DOWN : WARN_NO_WORKING_TIME, operation_of(phase), NONE, m);
    }
}
