package org.qweft.api.service;

import java.io.IOException;
import java.io.Writer;
import java.nio.file.Path;
import java.util.List;
import org.qweft.api.Source;
import org.qweft.api.code.Code;
import org.qweft.api.stores.StoreCode;

/** Measures an error model by simulation. */
public interface Calibrator extends Service {
  /**
   * What to sample. An empty list stands for the calibrator's own choice.
   *
   * @param folder holds the samples, and gets the fit
   * @param circuits whole circuits to sample; with any, only the named experiments run beside them
   * @param environment the folder that the simulation's packages are installed in
   * @param stores codes of other families, which get curves of their own; with any, {@code codes}
   *     may be empty and mean none
   */
  record Job(
      Path folder,
      List<String> experiments,
      List<Code> codes,
      List<Double> errorRates,
      List<Source> circuits,
      Effort effort,
      Path environment,
      List<StoreCode> stores) {
    public Job {
      stores = List.copyOf(stores);
      experiments = List.copyOf(experiments);
      codes = List.copyOf(codes);
      errorRates = List.copyOf(errorRates);
      circuits = List.copyOf(circuits);
    }
  }

  /**
   * How to sample, and for how long.
   *
   * @param decoder empty for the calibrator's own choice
   * @param seconds the time limit, or 0 for none
   * @param scheduler the address of a cluster's scheduler, or empty for local processes
   */
  record Effort(
      String decoder, long shots, long errors, double seconds, int workers, String scheduler) {}

  /**
   * Adds to the folder's samples, and fits them. Messages and the progress bar go to the writer.
   */
  void calibrate(Job job, Services services, Writer progress)
      throws IOException, InterruptedException;

  /** The circuits that the job would sample, each with a name for its file. */
  List<Source> circuits(Job job, Services services);
}
