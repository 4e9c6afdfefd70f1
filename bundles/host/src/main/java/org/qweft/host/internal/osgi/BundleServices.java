package org.qweft.host.internal.osgi;

import java.util.Arrays;
import java.util.List;
import java.util.Objects;
import java.util.SortedMap;
import java.util.TreeMap;
import java.util.function.Predicate;
import java.util.stream.Stream;
import org.osgi.framework.Bundle;
import org.osgi.framework.BundleContext;
import org.osgi.framework.Constants;
import org.qweft.api.Progress;
import org.qweft.api.Property;
import org.qweft.api.service.Service;
import org.qweft.api.service.Services;

/**
 * The services of one request: those of the shipped bundles, and of the plugins that it began with.
 */
public final class BundleServices implements Services {
  private final BundleContext context;
  private final List<Bundle> bundles;
  private final Progress progress;

  /** Where two bundles use one name, the later one's service is taken. */
  public BundleServices(BundleContext context, List<Bundle> bundles, Progress progress) {
    this.context = context;
    this.bundles = List.copyOf(bundles);
    this.progress = progress;
  }

  @Override
  public <T extends Service> List<T> all(Class<T> kind) {
    SortedMap<String, T> byName = new TreeMap<>();
    services(names -> names.contains(kind.getName()))
        .filter(kind::isInstance)
        .forEach(service -> byName.put(service.name(), kind.cast(service)));
    return List.copyOf(byName.values());
  }

  /** The services that are registered under such interfaces, in the order of their bundles. */
  private Stream<Service> services(Predicate<List<String>> interfaces) {
    return bundles.stream()
        .map(Bundle::getRegisteredServices)
        .filter(Objects::nonNull)
        .flatMap(Arrays::stream)
        .filter(own -> interfaces.test(List.of((String[]) own.getProperty(Constants.OBJECTCLASS))))
        .<Object>map(context::getService)
        .filter(Service.class::isInstance)
        .map(Service.class::cast);
  }

  @Override
  public Progress progress() {
    return progress;
  }

  /**
   * Those of every kind. The host need not know a kind, such as a machine, to list its properties.
   */
  List<Service> all() {
    return services(names -> names.stream().anyMatch(name -> name.startsWith("org.qweft.")))
        .toList();
  }

  /** The properties of every service, by key. */
  public SortedMap<String, Property<?>> properties() {
    SortedMap<String, Property<?>> properties = new TreeMap<>();
    all()
        .forEach(
            service ->
                service.properties().forEach(property -> properties.put(property.key(), property)));
    return properties;
  }
}
