#include "postgres.h"

#include "lib/stringinfo.h"

#include "pg/warnings.h"

static const struct {
    const char *code;
    const char *pattern;
} wordings[WARN_COUNT] = {
    [WARN_MISSED_SCAN] = {"missed_scan", "Operation {operation} has no report, but the later step "
                                         "{other} has begun, so it counts as done."},
    [WARN_MISSED_START] = {"missed_start", "Operation {operation} was finished without a start."},
    [WARN_MISSED_FINISH] = {"missed_finish",
                            "Operation {operation} has no finish, but the later step "
                            "{other} has begun. It counts as running until reported."},
    [WARN_UNLISTED_MACHINE] = {"unlisted_machine",
                               "Operation {operation} was reported on {machine}, "
                               "which is not one of its machines."},
    [WARN_UNKNOWN_MACHINE] = {"unknown_machine",
                              "Operation {operation} was reported, but on no known machine."},
    [WARN_OVERLAP] = {"overlap",
                      "Operations {operation} and {other} are both running on {machine}."},
    [WARN_OVERRUN] = {"overrun", "Operation {operation} is past its estimate and has no finish. It "
                                 "is taken to end now; dfjsp_delay() gives it longer."},
    [WARN_FUTURE_REPORT] = {"future_report",
                            "Operation {operation} has a report dated in the future."},
    [WARN_STARTED_WHILE_DOWN] = {"started_while_down",
                                 "Operation {operation} started on {machine} during a breakdown."},
    [WARN_RUNS_INTO_BREAKDOWN] = {"runs_into_breakdown",
                                  "Operation {operation} will still be running "
                                  "when {machine} is due to stop."},
    [WARN_STARTED_TOO_SOON] = {"started_too_soon", "Operation {operation} has started, though it "
                                                   "waits for {other}, which is not finished."},
    [WARN_PAUSED] = {"paused", "Operation {operation} pauses for the repair of {machine}."},
    [WARN_INTERRUPTED] =
        {"interrupted",
         "Operation {operation} starts again, because {machine} broke down under it."},
    [WARN_NO_MACHINE] = {"no_machine", "Operation {operation} is blocked: it has no machine."},
    [WARN_MACHINE_DOWN] = {"machine_down",
                           "Operation {operation} is blocked: {machine} is down until "
                           "further notice."},
    [WARN_NO_WORKING_TIME] = {"no_working_time",
                              "Operation {operation} is blocked: {machine} has no "
                              "working time left for it."},
    [WARN_CYCLE] = {"cycle",
                    "Operation {operation} is blocked: it waits for {other}, in a cycle of "
                    "precedences."},
    [WARN_FOLLOWS_BLOCKED] =
        {"follows_blocked",
         "Operation {operation} is blocked: it follows {other}, which is blocked."},
    [WARN_PIN_MACHINE] = {"broken_pin",
                          "Operation {operation} is pinned to {machine}, which cannot do "
                          "it. It is planned on another machine."},
    [WARN_PIN_START] = {"broken_pin",
                        "Operation {operation} cannot start when it is pinned to. It is "
                        "planned as soon after as it can be."},
    [WARN_NO_RESOURCE] =
        {"no_resource",
         "Operation {operation} is blocked: no resource with the skill {skill} can serve it."},
    [WARN_UNSERVED] = {"unserved",
                       "Operation {operation} has begun, but no resource with the skill {skill} "
                       "can serve it to its end. It is taken to go on without."},
    [WARN_ALL_COUNTED] = {"all_counted",
                          "Operation {operation} has all of its pieces counted, but no finish. It "
                          "is taken to have no work left; dfjsp_delay() gives it more."},
    [WARN_SHORT] = {"short",
                    "Job {job} will be short of its quantity: operation {operation} has scrap."},
    [WARN_TOO_LONG] = {"too_long", "Operation {operation} is blocked: its quantity would take "
                                   "{machine} more than 3650 days."},
    [WARN_NO_LONG_STRETCH] = {"no_long_stretch",
                              "Operation {operation} is blocked: it must not pause, and no stretch "
                              "of working time on {machine} is long enough."},
};

const char *warning_code(const Warning *warning)
{
    return wordings[warning->code].code;
}

char *fill_in(const char *pattern, Names names)
{
    const char *const slots[][2] = {
        {"{operation}", names.operation}, {"{other}", names.other}, {"{machine}", names.machine},
        {"{resource}", names.resource},   {"{skill}", names.skill}, {"{job}", names.job}};
    StringInfoData text;

    initStringInfo(&text);
    while (*pattern != '\0') {
        size_t plain = strcspn(pattern, "{");

        appendBinaryStringInfo(&text, pattern, (int)plain);
        pattern += plain;
        for (size_t i = 0; i < lengthof(slots); i++) {
            if (strncmp(pattern, slots[i][0], strlen(slots[i][0])) == 0) {
                /* No key is empty, and only a machine can be unknown. */
                if (slots[i][1] == NULL || *slots[i][1] == '\0')
                    appendStringInfoString(&text, "an unknown machine");
                else
                    appendStringInfo(&text, "\"%s\"", slots[i][1]);
                pattern += strlen(slots[i][0]);
            }
        }
    }
    char *message = pstrdup(text.data);
    pfree(text.data);
    return message;
}

char *warning_message(const Loaded *loaded, const Warning *warning)
{
    return fill_in(
        wordings[warning->code].pattern,
        (Names){.operation = keys_name(&loaded->operations, warning->operation),
                .other = keys_name(&loaded->operations, warning->other),
                .machine = keys_name(&loaded->machines, warning->machine),
                .skill = keys_name(&loaded->skills, warning->skill),
                .job = keys_name(&loaded->jobs, loaded->shop.operations[warning->operation].job)});
}
