/* Work that can be undone without ending the caller's transaction. */
#ifndef DFJSP_PG_SUBTRANSACTION_H
#define DFJSP_PG_SUBTRANSACTION_H

/*
 * Keeps what `work` did, locks included, only if it returns true. An error in it is returned, and
 * not thrown. What it allocates stays in the caller's memory context either way.
 */
ErrorData *in_subtransaction(bool (*work)(void *argument), void *argument);

#endif
