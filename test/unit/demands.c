#include "demands.h"

#include "worktime.h"

const Choice *choice_on(const Operation *operation, MachineIx m)
{
    for (int i = 0; i < operation->choice_count; i++) {
        if (operation->choices[i].machine == m)
            return &operation->choices[i];
    }
    return NULL;
}

static Amount amount_in(NeedRows rows, MachineIx m, SkillIx skill, Activity activity)
{
    Amount amount = 0;

    for (int i = 0; i < rows.count; i++) {
        if (rows.list[i].skill == skill &&
            (rows.list[i].machine == NONE || rows.list[i].machine == m))
            amount += rows.list[i].amounts[activity];
    }
    return amount;
}

Amount amount_needed(const Shop *shop, OperationIx o, MachineIx m, SkillIx skill, Activity activity)
{
    return amount_in(shop->staffings[o].needs, m, skill, activity) +
           (m != NONE ? amount_in(shop->machines[m].needs, m, skill, activity) : 0);
}

bool is_tool_skill(const Shop *shop, SkillIx skill)
{
    return shop->skills[skill].count > 0 &&
           shop->resources[shop->skills[skill].resources[0]].is_tool;
}

bool has_skill(const Shop *shop, ResourceIx r, SkillIx skill)
{
    for (int i = 0; i < shop->skills[skill].count; i++) {
        if (shop->skills[skill].resources[i] == r)
            return true;
    }
    return false;
}

bool needs_operators(const Shop *shop, OperationIx o, MachineIx m, Activity activity)
{
    for (SkillIx s = 0; s < shop->skill_count; s++) {
        if (!is_tool_skill(shop, s) && amount_needed(shop, o, m, s, activity) > 0)
            return true;
    }
    return false;
}

static Amount most_needed(const Shop *shop, OperationIx o, MachineIx m, SkillIx skill)
{
    return max64(amount_needed(shop, o, m, skill, ACTIVITY_SETUP),
                 amount_needed(shop, o, m, skill, ACTIVITY_MACHINING));
}

bool is_plainly_served(const Shop *shop, OperationIx o, MachineIx m)
{
    Amount total = 0;

    for (SkillIx s = 0; s < shop->skill_count; s++)
        total += most_needed(shop, o, m, s);
    for (SkillIx s = 0; s < shop->skill_count; s++) {
        bool served = most_needed(shop, o, m, s) == 0;

        for (ResourceIx r = 0; r < shop->resource_count; r++)
            served |= has_skill(shop, r, s) && shop->resources[r].capacity >= total &&
                      is_there(shop, r, (Span){NEVER, NEVER + 1});
        if (!served)
            return false;
    }
    return true;
}
