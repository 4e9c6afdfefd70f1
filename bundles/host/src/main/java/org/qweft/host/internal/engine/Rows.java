package org.qweft.host.internal.engine;

import java.util.LinkedHashMap;
import java.util.Map;

/** Objects for tables and JSON, whose keys keep their order. */
public final class Rows {
  private Rows() {}

  public static Map<String, Object> of(Object... keysAndValues) {
    Map<String, Object> row = new LinkedHashMap<>();
    for (int i = 0; i < keysAndValues.length; i += 2) {
      row.put((String) keysAndValues[i], keysAndValues[i + 1]);
    }
    return row;
  }
}
