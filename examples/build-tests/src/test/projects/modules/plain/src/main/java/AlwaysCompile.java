// This file has no class, so Maven compiles on every build and sees edits to the JSON and SQL.
