/* What an operation needs on a machine, by looking at every row. */
#ifndef DFJSP_TEST_DEMANDS_H
#define DFJSP_TEST_DEMANDS_H

#include "core/model/shop.h"

/* The operation's row for the machine, or NULL. */
const Choice *choice_on(const Operation *operation, MachineIx m);

Amount amount_needed(const Shop *shop, OperationIx o, MachineIx m, SkillIx skill,
                     Activity activity);
bool is_tool_skill(const Shop *shop, SkillIx skill);
bool has_skill(const Shop *shop, ResourceIx r, SkillIx skill);
bool needs_operators(const Shop *shop, OperationIx o, MachineIx m, Activity activity);

/* Whether each skill has a resource that will always be there, and could serve all the needs alone.
 */
bool is_plainly_served(const Shop *shop, OperationIx o, MachineIx m);

#endif
