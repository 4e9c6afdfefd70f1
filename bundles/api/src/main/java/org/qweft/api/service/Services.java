package org.qweft.api.service;

import java.util.Comparator;
import java.util.List;
import java.util.stream.Collectors;
import java.util.stream.Stream;
import org.qweft.api.InputException;
import org.qweft.api.Progress;

/** The services that one request may use. */
public interface Services {
  /** These services, as plain objects and with no framework. */
  static Services of(Service... services) {
    return new Services() {
      @Override
      public <T extends Service> List<T> all(Class<T> kind) {
        return Stream.of(services)
            .filter(kind::isInstance)
            .map(kind::cast)
            .sorted(Comparator.comparing(Service::name))
            .toList();
      }
    };
  }

  /** Every service of a kind, sorted by name. */
  <T extends Service> List<T> all(Class<T> kind);

  /** Hears how far the request has come. */
  default Progress progress() {
    return Progress.NONE;
  }

  /** The service with that name, or an error against the option or property that chose it. */
  default <T extends Service> T named(Class<T> kind, String name, String chosenBy) {
    List<T> all = all(kind);
    return all.stream()
        .filter(service -> service.name().equals(name))
        .findFirst()
        .orElseThrow(
            () ->
                new InputException(
                    chosenBy,
                    "'"
                        + name
                        + "' is not one of "
                        + all.stream().map(Service::name).collect(Collectors.joining(", "))));
  }

  /** The first service of a kind that users do not choose. */
  default <T extends Service> T first(Class<T> kind) {
    return all(kind).stream()
        .findFirst()
        .orElseThrow(() -> new IllegalStateException("no bundle offers a " + kind.getSimpleName()));
  }
}
