package org.qweft.replay;

import com.fasterxml.jackson.databind.JsonNode;
import com.fasterxml.jackson.databind.node.ArrayNode;
import com.fasterxml.jackson.databind.node.ObjectNode;
import java.util.stream.Stream;

/** Gives a file of version 1 or 2 the keys of today's, with the values that keep its meaning. */
final class OldFiles {
  private OldFiles() {}

  /** It had no top speed and no reach, and each zone of each machine had AODs of its own. */
  static JsonNode upgraded(JsonNode file) {
    ((ObjectNode) file).putArray("tables");
    ArrayNode banks = ((ObjectNode) file).putArray("banks");
    if (file.path("rules") instanceof ObjectNode rules) {
      rules.put("topSpeed", 0).put("aodReach", 0);
    }
    for (JsonNode machine : file.path("machines")) {
      if (machine instanceof ObjectNode own) {
        own.put("street", 0).put("overhang", 0).putArray("readings");
        addProgram(own);
      }
      for (JsonNode zone : machine.path("zones")) {
        if (zone instanceof ObjectNode own) {
          own.put("bank", banks.size());
          banks.add(own.path("aods").asLong());
        }
      }
    }
    return file;
  }

  /**
   * Its events become the one body. It lasted until its last outcome was known, except that no
   * round was decoded.
   */
  private static void addProgram(ObjectNode machine) {
    ObjectNode program =
        machine
            .putObject("program")
            .put("slots", 1)
            .put("variables", 0)
            .put("testSlot", 0)
            .put("main", 0);
    Stream.of("outputs", "waiting", "gives").forEach(program::putArray);
    machine
        .path("routines")
        .forEach(
            routine ->
                routine.forEach(
                    operation -> {
                      if (operation instanceof ObjectNode own) {
                        own.put("when", MoveFile.NONE);
                      }
                    }));
    double end = 0;
    for (JsonNode event : machine.path("events")) {
      if (event instanceof ObjectNode own) {
        own.put("step", "event").put("when", MoveFile.NONE).putArray("cargo");
        ObjectNode part = own.putArray("parts").addObject().put("reading", MoveFile.NONE);
        part.set("routine", own.get("routine"));
        part.putArray("zones").add(own.get("zone"));
        part.putArray("conditions");
        double pass = 0;
        double known = 0;
        for (JsonNode operation : machine.path("routines").path(own.path("routine").asInt())) {
          pass += operation.path("duration").asDouble();
          boolean isDecoded =
              operation.path("kind").asText().equals("readout")
                  && !own.path("label").asText().equals("round");
          known = Math.max(known, pass + (isDecoded ? machine.path("decodingTime").asDouble() : 0));
        }
        end =
            Math.max(
                end,
                own.path("start").asDouble() + (own.path("repeat").asDouble() - 1) * pass + known);
      }
    }
    program.putArray("bodies").addObject().put("duration", end).set("steps", machine.get("events"));
  }
}
