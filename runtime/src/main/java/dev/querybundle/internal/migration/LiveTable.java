package dev.querybundle.internal.migration;

import dev.querybundle.spi.Table;
import java.util.List;

/**
 * A table or view as the live database has it.
 *
 * @param fillsOnInsert whether a trigger or rule may supply what an INSERT leaves out
 */
public record LiveTable(List<Table.Field> fields, boolean fillsOnInsert) {}
