DROP INDEX jar_name;
