package org.qweft.api.service;

import java.util.List;
import org.qweft.api.Property;

/** Something that a bundle offers under a name. Implementations are thread-safe. */
public interface Service {
  String name();

  /** The properties that the service reads. A key that no service lists is refused as misspelt. */
  default List<Property<?>> properties() {
    return List.of();
  }
}
