/* Which stations can do a phase. */
#include "core/prepare/clocks.h"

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
    OperationIx o = operation_of(phase);
    const Operation *operation = &draft->shop->operations[o];

    if (is_fitting(phase)) {
        MachineIx required = required_fitter(draft, operation->job);
        int first = draft->first_fitters[assignment_key(draft->shop, operation->job)];

        return (Option){.station = required != NONE
                                       ? required
                                       : draft->fitters[(first + i) % draft->fitter_count],
                        .duration = operation->fitting};
    }
    Choice choice = operation->choices[i];
    const Standing *standing = &draft->standings[o];
    const Station *station = &draft->stations[choice.machine];
    bool has_own_kind = standing->has_own_kind == choice.machine;
    Option option = {
        .station = choice.machine,
        .kind = setups_kind(&station->setups, has_own_kind ? IN_SETUP : operation->family),
        .duration = share_time(standing->left, choice.duration),
        .setup = has_own_kind ? 0 : choice.setup,
        .needs = draft->catalogue ? catalogue_find(draft->catalogue, o, choice.machine) : NO_NEEDS};

    option.unbroken = operation->unbroken && option.duration > 0 &&
                      (station->calendar != NULL || option.needs != NO_NEEDS);
    return option;
}

static bool is_too_long(const Draft *draft, PhaseIx phase, int i)
{
    return !is_fitting(phase) &&
           draft->shop->operations[operation_of(phase)].choices[i].duration > LONGEST_MACHINING;
}

static bool must_pause(const Draft *draft, const Option *option)
{
    return option->unbroken && !has_long_stretch(draft, option);
}

/* What the option is sure to need and can never have, or NONE. A change of family is not sure. */
static SkillIx lacking_skill(const Draft *draft, const Option *option)
{
    if (option->needs == NO_NEEDS)
        return NONE;
    const SkillIx *lacking = draft->catalogue->needs[option->needs]->lacking;
    if (option->setup > 0 && lacking[ACTIVITY_SETUP] != NONE)
        return lacking[ACTIVITY_SETUP];
    return option->duration > 0 ? lacking[ACTIVITY_MACHINING] : NONE;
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
                : has_time_left(station, draft->phases[phase].release, option.duration) &&
                      lacking_skill(draft, &option) == NONE && !is_too_long(draft, phase, i) &&
                      !must_pause(draft, &option))
            options[count++] = option;
    }
    return count;
}

void warn_of_no_option(Draft *draft, PhaseIx phase)
{
    int candidates = candidate_count(draft, phase);
    SkillIx named = NONE;

    if (candidates == 0)
        warn(draft, WARN_NO_MACHINE, operation_of(phase), NONE, NONE);
    for (int i = 0; i < candidates; i++) {
        Option option = candidate(draft, phase, i);
        MachineIx m = option.station;
        Spans outages = draft->outages[m];
        bool down = outages.count > 0 && outages.spans[outages.count - 1].to >= NEVER;
        SkillIx skill = lacking_skill(draft, &option);

        if (is_too_long(draft, phase, i))
            warn(draft, WARN_TOO_LONG, operation_of(phase), NONE, m);
        else if (skill == NONE && must_pause(draft, &option))
            warn(draft, WARN_NO_LONG_STRETCH, operation_of(phase), NONE, m);
        else if (skill == NONE ||
                 !has_time_left(&draft->stations[m], draft->phases[phase].release, option.duration))
            warn(draft, down ? WARN_MACHINE_DOWN : WARN_NO_WORKING_TIME, operation_of(phase), NONE,
                 m);
        else if (skill != named)
            warn_of_skill(draft, WARN_NO_RESOURCE, operation_of(phase), named = skill);
    }
}
