package org.intersample.io.internal.decode;

import io.jhdf.api.Dataset;
import io.jhdf.api.dataset.ChunkedDataset;
import io.jhdf.dataset.DatasetBase;
import io.jhdf.filter.PipelineFilterWithData;
import io.jhdf.object.datatype.CompoundDataType;
import io.jhdf.object.datatype.DataType;
import io.jhdf.object.datatype.FixedPoint;
import io.jhdf.object.datatype.FloatingPoint;
import io.jhdf.object.datatype.OrderedDataType;
import io.jhdf.object.datatype.Reference;
import java.io.IOException;
import java.nio.ByteBuffer;
import java.nio.ByteOrder;
import java.util.Arrays;
import java.util.List;
import java.util.zip.DataFormatException;
import java.util.zip.Inflater;
import org.intersample.core.BadInputException;
import org.intersample.core.internal.Checks;

/** The entries of an HDF5 dataset. jhdf unpacks whatever a file claims, so each size is checked first. */
final class Hdf5Numbers {
    // The filters that MATLAB and its imitators use, in the order in which they are applied.
    private static final int SHUFFLE = 2;
    private static final int DEFLATE = 1;
    private static final int CHECKSUM = 3;
    private static final List<Integer> FILTERS = List.of(SHUFFLE, DEFLATE, CHECKSUM);

    private Hdf5Numbers() {}

    /** HDF5's last dimension runs fastest, and so is MATLAB's first. */
    static int rows(Dataset data) {
        return fromEnd(data.getDimensions(), 1);
    }

    static int columns(Dataset data) {
        return fromEnd(data.getDimensions(), 2);
    }

    private static int fromEnd(int[] sizes, int place) {
        int size = sizes.length < place ? 1 : sizes[sizes.length - place];
        return Math.toIntExact(Integer.toUnsignedLong(size));
    }

    /** Column by column. Part 0 is the real part and part 1 the imaginary part. */
    static Packed read(Dataset data, int part) throws IOException {
        DataType type = data.getDataType();
        int stride = type.getSize();
        int offset = 0;
        if (type instanceof CompoundDataType pair) {
            CompoundDataType.CompoundDataMember member = pair.getMembers().stream()
                    .filter(candidate -> candidate.getName().equals(part == 0 ? "real" : "imag"))
                    .findFirst()
                    .orElseThrow(() -> new IOException("a complex matrix lacks one of its parts"));
            type = member.getDataType();
            offset = member.getOffset();
        }
        char kind = type instanceof FloatingPoint
                ? 'f'
                : type instanceof FixedPoint whole
                        ? whole.isSigned() ? 'i' : 'u'
                        : type instanceof Reference ? 'u' : '?';
        int size = type.getSize();
        if (!Packed.isKnown(kind, size) || stride < size) {
            throw new IOException("an element has the wrong type or size");
        }
        int count = bytes(data.getDimensions(), stride) / stride;
        ByteBuffer all = data instanceof ChunkedDataset chunked
                ? assembled(chunked, count * stride)
                : ((DatasetBase) data).getDataBuffer().slice();
        ByteBuffer entries = ByteBuffer.allocate(count * size)
                .order(type instanceof OrderedDataType ordered ? ordered.getByteOrder() : ByteOrder.LITTLE_ENDIAN);
        for (int k = 0; k < count; k++) {
            entries.put(k * size, all, k * stride + offset, size);
        }
        return new Packed(entries, kind, size);
    }

    private static int bytes(int[] sizes, int stride) {
        double bytes = Arrays.stream(sizes).mapToDouble(Integer::toUnsignedLong).reduce(stride, (a, b) -> a * b);
        if (bytes > FileLimits.BYTES) {
            throw new BadInputException("an array unpacks past the limit of " + FileLimits.megabytes(FileLimits.BYTES)
                    + "; save only the model");
        }
        return (int) bytes;
    }

    /** A large matrix is stored in rectangular chunks, each compressed alone. Those at its edges reach past them. */
    private static ByteBuffer assembled(ChunkedDataset data, int bytes) throws IOException {
        List<Integer> filters =
                data.getFilters().stream().map(PipelineFilterWithData::getId).toList();
        if (!FILTERS.stream().filter(filters::contains).toList().equals(filters)) {
            throw new BadInputException(
                    "an array is compressed in a way that MATLAB does not use; save the model with -v7");
        }
        int stride = data.getDataType().getSize();
        int[] chunk = data.getChunkDimensions();
        int chunkBytes = bytes(chunk, stride);
        int height = fromEnd(chunk, 1);
        int width = fromEnd(chunk, 2);
        if (chunkBytes == 0) {
            throw new IOException("a chunk has no size");
        }
        int rows = rows(data);
        int columns = columns(data);
        // The chunks together, with what lies past the edges.
        bytes(new int[] {(rows - 1) / height + 1, (columns - 1) / width + 1}, chunkBytes);
        ByteBuffer all = ByteBuffer.allocate(bytes);
        int[] corner = new int[Math.max(2, chunk.length)];
        for (int left = 0; left < columns; left += width) {
            for (int top = 0; top < rows; top += height) {
                Checks.notInterrupted();
                corner[corner.length - 2] = left;
                corner[corner.length - 1] = top;
                int[] place = Arrays.copyOfRange(corner, corner.length - chunk.length, corner.length);
                if (filters.contains(DEFLATE)) {
                    requireUnpacksTo(data.getRawChunkBuffer(place), chunkBytes);
                }
                byte[] piece = data.getDecompressedChunk(place);
                for (int j = 0; j < Math.min(width, columns - left); j++) {
                    all.put(
                            ((left + j) * rows + top) * stride,
                            piece,
                            j * height * stride,
                            Math.min(height, rows - top) * stride);
                }
            }
        }
        return all;
    }

    private static void requireUnpacksTo(ByteBuffer compressed, int bytes) throws IOException {
        Inflater inflater = new Inflater();
        try {
            inflater.setInput(compressed);
            byte[] scratch = new byte[Math.min(bytes + 1, 1 << 16)];
            int unpacked;
            do {
                unpacked = inflater.inflate(scratch);
            } while (unpacked > 0 && inflater.getBytesWritten() <= bytes);
            if (!inflater.finished() || inflater.getBytesWritten() != bytes) {
                throw new IOException("a chunk has more or fewer entries than its size");
            }
        } catch (DataFormatException fault) {
            throw new IOException(fault.getMessage(), fault);
        } finally {
            inflater.end();
        }
    }
}
