-- Only a fresh install starts with them. An upgraded shop keeps its policy.
SELECT @extschema@.dfjsp_recommend_settings();
