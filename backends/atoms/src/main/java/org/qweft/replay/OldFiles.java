package org.qweft.replay;

import com.fasterxml.jackson.databind.JsonNode;
import com.fasterxml.jackson.databind.node.ArrayNode;
import com.fasterxml.jackson.databind.node.ObjectNode;

/** Gives a file of version 1 or 2 the keys of today's, with the values that keep its meaning. */
final class OldFiles {
  private OldFiles() {}

  /** It had no top speed and no reach, and each zone of each machine had AODs of its own. */
  static JsonNode upgraded(JsonNode file) {
    ArrayNode banks = ((ObjectNode) file).putArray("banks");
    if (file.path("rules") instanceof ObjectNode rules) {
      rules.put("topSpeed", 0).put("aodReach", 0);
    }
    for (JsonNode machine : file.path("machines")) {
      if (machine instanceof ObjectNode own) {
        own.put("street", 0);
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
}
