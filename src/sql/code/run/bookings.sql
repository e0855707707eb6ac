-- Whom and what the applied plan has booked.

CREATE OR REPLACE VIEW dfjsp.bookings AS
SELECT b.operation_id, b.activity, b.skill, b.resource_id, b.amount, b.starts_at, b.ends_at
FROM dfjsp_internal.booked b;
COMMENT ON VIEW dfjsp.bookings IS
    'The operators and tools of the applied plan: each stretch of work, and each hold of a tool.';
