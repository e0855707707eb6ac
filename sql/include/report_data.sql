\set ECHO none
-- The data that a report's page carries.
CREATE FUNCTION data_of(page text) RETURNS jsonb LANGUAGE sql RETURN
    (SELECT x.content::jsonb
     FROM XMLTABLE('/pre'
                   PASSING XMLPARSE(DOCUMENT '<pre' || substring(page, '"data" hidden(.*</pre>)'))
                   COLUMNS content text PATH '.') x);
\set ECHO all
