package org.qweft.host.internal.osgi;

import java.util.Arrays;
import java.util.List;
import java.util.Objects;
import java.util.SortedMap;
import java.util.TreeMap;
import org.osgi.framework.Bundle;
import org.osgi.framework.BundleContext;
import org.osgi.framework.Constants;
import org.osgi.framework.ServiceReference;
import org.qweft.api.Progress;
import org.qweft.api.Property;
import org.qweft.api.patches.PatchCompiler;
import org.qweft.api.service.Backend;
import org.qweft.api.service.Calibrator;
import org.qweft.api.service.CodeFamily;
import org.qweft.api.service.CodeModel;
import org.qweft.api.service.CodeSearch;
import org.qweft.api.service.ErrorModel;
import org.qweft.api.service.Estimator;
import org.qweft.api.service.GadgetModel;
import org.qweft.api.service.HardwareModel;
import org.qweft.api.service.Importer;
import org.qweft.api.service.MagicStateSource;
import org.qweft.api.service.MoveChecker;
import org.qweft.api.service.MovePlanner;
import org.qweft.api.service.ScheduleReader;
import org.qweft.api.service.Service;
import org.qweft.api.service.Services;
import org.qweft.api.service.Simulator;
import org.qweft.api.service.StateProducer;
import org.qweft.api.service.Strategy;

/**
 * The services of one request: those of the shipped bundles, and of the plugins that it began with.
 */
public final class BundleServices implements Services {
  private static final List<Class<? extends Service>> KINDS =
      List.of(
          Importer.class,
          ScheduleReader.class,
          Strategy.class,
          CodeFamily.class,
          CodeModel.class,
          StateProducer.class,
          CodeSearch.class,
          GadgetModel.class,
          MagicStateSource.class,
          HardwareModel.class,
          ErrorModel.class,
          Estimator.class,
          Backend.class,
          Simulator.class,
          Calibrator.class,
          PatchCompiler.class,
          MovePlanner.class,
          MoveChecker.class);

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
    for (Bundle bundle : bundles) {
      for (ServiceReference<?> reference :
          Objects.requireNonNullElse(bundle.getRegisteredServices(), new ServiceReference<?>[0])) {
        if (Arrays.asList((String[]) reference.getProperty(Constants.OBJECTCLASS))
                .contains(kind.getName())
            && kind.isInstance(context.getService(reference))) {
          T service = kind.cast(context.getService(reference));
          byName.put(service.name(), service);
        }
      }
    }
    return List.copyOf(byName.values());
  }

  @Override
  public Progress progress() {
    return progress;
  }

  List<Service> all() {
    return KINDS.stream().<Service>flatMap(kind -> all(kind).stream()).toList();
  }

  /** The properties of every service, by key. */
  public SortedMap<String, Property<?>> properties() {
    SortedMap<String, Property<?>> properties = new TreeMap<>();
    all()
        .forEach(
            service ->
                service
                    .properties()
                    .forEach(property -> properties.putIfAbsent(property.key(), property)));
    return properties;
  }
}
