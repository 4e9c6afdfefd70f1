package org.qweft.kickmix;

import java.nio.BufferUnderflowException;
import java.nio.ByteBuffer;
import java.nio.ByteOrder;
import java.nio.charset.StandardCharsets;
import java.util.Arrays;
import java.util.HexFormat;
import java.util.List;
import java.util.Set;
import java.util.stream.IntStream;
import org.qweft.api.InputException;
import org.qweft.api.Source;

/** Reads the binary form of kickmix, version 2. Each kind of operand has an array of its own. */
final class BinaryReader {
  private static final ByteBuffer MAGIC =
      ByteBuffer.wrap(HexFormat.of().parseHex("d750c7d5c329d326e3cc9f6834f2b8bf"))
          .asReadOnlyBuffer();
  private static final int VERSION = 2;
  private static final int HEADER_BYTES = 104;
  private static final int INFO_TAG = 6;
  private static final int DEBUG_PRINT = 7;

  /** The packets, by their type. Those of the qubits lie between, from three-qubit gates down. */
  private static final int KINDS = 1;

  private static final int BITS = 8;
  private static final int CONDITIONS = 9;
  private static final int ANGLES = 10;
  private static final int TAGS = 11;

  /** By a gate's number of qubits, the packet of its first. */
  private static final List<Integer> FIRST_QUBITS = List.of(0, 7, 5, 2);

  private final Source source;
  private final ByteBuffer file;
  private final Circuit circuit = new Circuit();

  private BinaryReader(Source source) {
    this.source = source;
    file = source.bytes().order(ByteOrder.LITTLE_ENDIAN);
  }

  static boolean recognises(Source source) {
    return source.bytes().limit() >= MAGIC.limit()
        && source.bytes().limit(MAGIC.limit()).equals(MAGIC);
  }

  static Circuit read(Source source, int maxSteps) {
    BinaryReader reader = new BinaryReader(source);
    try {
      reader.read(maxSteps);
    } catch (BufferUnderflowException e) {
      throw reader.error("the file, or one of its packets, ends too early");
    }
    return reader.circuit;
  }

  private void read(int maxSteps) {
    int version = file.position(MAGIC.limit()).getInt();
    if (version != VERSION) {
      throw error("this qweft reads binary kickmix of version " + VERSION + ", not " + version);
    }
    // The numbers of qubits and bits follow from the instructions.
    file.getLong();
    long registers = Integer.toUnsignedLong(file.getInt());
    long count = file.getLong();
    file.get(new byte[HEADER_BYTES - file.position()]);
    for (int number = 0; number < registers; number++) {
      register(packet(0), circuit.register(number));
    }
    List<ByteBuffer> packets =
        IntStream.rangeClosed(0, ANGLES).mapToObj(type -> type == 0 ? file : packet(type)).toList();
    // The texts of the tags are comments.
    packet(TAGS);
    if (count != packets.get(KINDS).limit()) {
      throw error(
          "the header has "
              + count
              + " instructions, and the packet "
              + packets.get(KINDS).limit());
    } else if (count > maxSteps) {
      throw error(Circuit.tooLong(maxSteps));
    }
    for (int number = 1; number <= count; number++) {
      instruction(Byte.toUnsignedInt(packets.get(KINDS).get()), packets, number);
    }
    if (packets.stream().anyMatch(ByteBuffer::hasRemaining)) {
      throw error("the file has data that no instruction uses");
    }
  }

  private ByteBuffer packet(int type) {
    if (file.getLong() != type) {
      throw error("expected a packet of type " + type);
    }
    long length = file.getLong();
    if (length < 0 || length > file.remaining()) {
      throw new BufferUnderflowException();
    }
    ByteBuffer own = file.slice(file.position(), (int) length).order(ByteOrder.LITTLE_ENDIAN);
    file.position(file.position() + (int) length);
    return own;
  }

  private void register(ByteBuffer packet, Circuit.Group register) {
    long nameBytes = Integer.toUnsignedLong(packet.getInt());
    long size = Integer.toUnsignedLong(packet.getInt());
    if (nameBytes + Integer.BYTES * size != packet.remaining()) {
      throw error("a register's name and members do not fill its packet");
    }
    byte[] name = new byte[(int) nameBytes];
    packet.get(name);
    register.name = name.length == 0 ? register.name : new String(name, StandardCharsets.UTF_8);
    while (packet.hasRemaining()) {
      int member = packet.getInt();
      register.members.add(new Circuit.Member(member < 0, member & Integer.MAX_VALUE));
    }
  }

  private void instruction(int code, List<ByteBuffer> packets, int number) {
    int count = Instruction.Kind.qubits(code);
    List<Integer> qubits =
        IntStream.range(0, count)
            .mapToObj(i -> id(packets.get(FIRST_QUBITS.get(count) + i)))
            .toList();
    int bit = (code & Instruction.Kind.HAS_BIT) == 0 ? -1 : id(packets.get(BITS));
    int condition = (code & Instruction.Kind.HAS_CONDITION) == 0 ? -1 : id(packets.get(CONDITIONS));
    if (code == INFO_TAG || (code & 0xf) == DEBUG_PRINT) {
      return;
    }
    Instruction.Kind kind =
        Arrays.stream(Instruction.Kind.values())
            .filter(
                own ->
                    own.code == code
                        || (own != Instruction.Kind.POP_CONDITION
                            && (own.code | Instruction.Kind.HAS_CONDITION) == code))
            .findFirst()
            .orElseThrow(
                () ->
                    new InputException(
                        source.name(),
                        number,
                        1,
                        "unknown instruction 0x" + Integer.toHexString(code)));
    if (Set.copyOf(qubits).size() < count) {
      throw new InputException(source.name(), number, 1, kind + " is given the same qubit twice");
    }
    circuit.instructions.add(
        new Instruction(
            kind,
            qubits,
            bit,
            condition,
            kind == Instruction.Kind.Z_POW ? halfTurns(packets.get(ANGLES)) : 0,
            number));
  }

  private int id(ByteBuffer packet) {
    int id = packet.getInt();
    if (id < 0) {
      throw error("the number of a qubit or a bit is too large");
    }
    return id;
  }

  /**
   * The angle is a fraction of a whole turn in 128 bits, of which the upper half is enough here.
   */
  private static double halfTurns(ByteBuffer packet) {
    packet.getLong();
    return Math.scalb((double) packet.getLong(), 1 - Long.SIZE);
  }

  /** The column is the byte's offset. */
  private InputException error(String cause) {
    return new InputException(source.name(), 1, Math.max(1, file.position()), cause);
  }
}
