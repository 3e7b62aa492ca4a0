package dev.querybundle.internal.migration;

import dev.querybundle.spi.SchemaDefinition;
import java.util.Arrays;
import java.util.List;

/** Another tool that may manage a schema, and the table in which it keeps its history. */
public enum Tool {
  FLYWAY("Flyway", "flyway_schema_history"),
  DIESEL("Diesel", "__diesel_schema_migrations"),
  SQLX("sqlx", "_sqlx_migrations"),
  GOOSE("goose", "goose_db_version"),
  SQL_MIGRATE("sql-migrate", "gorp_migrations"),
  GOLANG_MIGRATE("golang-migrate", "schema_migrations"),
  DBMATE("dbmate", "schema_migrations"),
  SUPABASE("Supabase", "schema_migrations"),
  PRISMA("Prisma", "_prisma_migrations"),
  DRIZZLE("Drizzle", "__drizzle_migrations"),
  SPRING_BOOT("Spring Boot", ""),
  LIQUIBASE("Liquibase", "databasechangelog");

  private final String title;
  private final String table;

  Tool(String title, String table) {
    this.title = title;
    this.table = table;
  }

  /** Those that a schema may be written for. Any other's table is the application's own. */
  static List<Tool> of(SchemaDefinition schema) {
    return Arrays.stream(values())
        .filter(tool -> tool == FLYWAY || tool == DIESEL || schema.tools().contains(tool.title))
        .toList();
  }

  /** Its name in messages and in generated code, where it must never change. */
  public String title() {
    return title;
  }

  /** Empty if it keeps no history. */
  public String table() {
    return table;
  }
}
