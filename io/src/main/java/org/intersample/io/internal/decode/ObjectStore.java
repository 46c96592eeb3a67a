package org.intersample.io.internal.decode;

import java.nio.ByteBuffer;
import java.nio.ByteOrder;
import java.nio.charset.StandardCharsets;
import java.util.Optional;
import java.util.stream.IntStream;
import org.intersample.core.BadInputException;

/**
 * The properties of the {@code classdef} objects in a MAT-file (its MCOS subsystem). MathWorks does not document the layout; this follows the notes
 * "Subsystem Data Format" of the matio project (foreverallama/matio on GitHub). The store is a list of cells:
 *
 * <pre>
 * cell 0      the index, in 32-bit words: version, number of names, where each region starts; then the names and the regions
 *               region 0   4 words for each class: the names of its package and of itself
 *               region 1   lists of properties, for objects that save themselves
 *               region 2   6 words for each object: its class, and in words 3 and 4 its list in region 1 or 3
 *               region 3   lists of properties: their number, then the name, the kind and the value of each
 * cell 2 + i  the property value i
 * last cell   for each class, a struct of the values that its objects did not change
 * </pre>
 *
 * Names, classes, objects and lists count from 1.
 */
final class ObjectStore {
    private static final int OLDEST_VERSION = 2;
    private static final int NEWEST_VERSION = 4;
    private static final int NAMES_START = 40;
    private static final int LARGEST_INDEX = 32 << 20;
    private static final int MOST_PROPERTIES = 256;
    private static final int LONGEST_NAME = 256;
    /** The first word of every reference. */
    private static final long MARK = 0xDD000000L;

    // The kinds of property value.
    private static final int NAME = 0;
    private static final int CELL = 1;

    private final SavedArray.Cells cells;
    private final ByteBuffer index;
    private final int[] nameEnds;
    private final int[] customLists;
    private final int[] plainLists;

    ObjectStore(SavedArray.Cells cells) {
        this.cells = cells;
        Packed bytes = entries(cell(0), LARGEST_INDEX);
        this.index = bytes.data().duplicate().order(ByteOrder.LITTLE_ENDIAN);
        if (bytes.size() != 1 || index.limit() < NAMES_START) {
            throw damaged();
        }
        index.order(index.get(0) == 0 ? ByteOrder.BIG_ENDIAN : ByteOrder.LITTLE_ENDIAN);
        if (word(0) < OLDEST_VERSION || word(0) > NEWEST_VERSION) {
            throw new BadInputException("the objects are stored in layout " + word(0) + ", but only layouts "
                    + OLDEST_VERSION + " to " + NEWEST_VERSION + " are known; " + ObjectFields.EXPORT);
        }
        this.nameEnds = IntStream.range(NAMES_START, region(0))
                .filter(at -> index.get(at) == 0)
                .toArray();
        this.customLists = listStarts(1);
        this.plainLists = listStarts(3);
    }

    /** One object, whose properties are unpacked when they are asked for. */
    final class Instance {
        private final int classNumber;
        private final int list;

        private Instance(int number) {
            long at = item(2, number, 24);
            this.classNumber = word(at);
            int custom = word(at + 12);
            int[] lists = custom > 0 ? customLists : plainLists;
            int position = custom > 0 ? custom : word(at + 16);
            if (position >= lists.length || word(lists[position]) > MOST_PROPERTIES) {
                throw damaged();
            }
            this.list = lists[position];
        }

        /** With its package, as in ltipack.tfdata. */
        String className() {
            long at = item(0, classNumber, 16);
            return (word(at) == 0 ? "" : name(word(at)) + ".") + name(word(at + 4));
        }

        Optional<SavedArray> find(String property) {
            for (int k = 0; k < word(list); k++) {
                long at = list + 4L + 12L * k;
                if (name(word(at)).equals(property)) {
                    return Optional.of(
                            switch (word(at + 4)) {
                                case NAME -> new SavedArray.Text(name(word(at + 8)), 0);
                                case CELL -> cell(2L + word(at + 8));
                                default -> SavedArray.Unreadable.notMatrix("a flag");
                            });
                }
            }
            if (!(cell(cells.size() - 1) instanceof SavedArray.Cells defaults) || classNumber >= defaults.size()) {
                throw damaged();
            }
            return defaults.item().apply(classNumber) instanceof SavedArray.Struct unchanged
                    ? unchanged.find(property)
                    : Optional.empty();
        }
    }

    /** The object at a reference, which is the words: mark, 2, rows, columns, the number of each object, class. */
    Instance at(SavedArray reference) {
        Packed words = entries(
                reference instanceof SavedArray.ObjectReference object ? object.address() : reference, FileLimits.LIST);
        if (words.length() < 5 || words.get(0) != MARK) {
            throw damaged();
        }
        if (words.length() != 6 || words.get(1) != 2 || words.get(2) != 1 || words.get(3) != 1) {
            throw new BadInputException("this is an array of models; pick one, as in G = sys(:,:,1), and save that");
        }
        return new Instance((int) words.get(4));
    }

    /** The text of a character array, or of a string object: the 64-bit words 1, 2, rows, columns, length, and then UTF-16 from the low end of each word. */
    String text(SavedArray array) {
        if (array instanceof SavedArray.Text text) {
            return text.text();
        }
        Instance string = at(array);
        Packed words = entries(string.find("any").orElseThrow(ObjectStore::damaged), LONGEST_NAME);
        if (!string.className().equals("string")
                || words.length() < 5
                || words.size() != Long.BYTES
                || words.get(2) * words.get(3) != 1
                || words.get(4) > 4 * (words.length() - 5)) {
            throw damaged();
        }
        StringBuilder text = new StringBuilder();
        for (int k = 0; k < words.get(4); k++) {
            text.append((char) (words.data().getLong(Long.BYTES * (5 + k / 4)) >> (16 * (k % 4))));
        }
        return text.toString();
    }

    private static Packed entries(SavedArray array, int limit) {
        if (!(array instanceof SavedArray.Numeric numeric)
                || numeric.stored() == null
                || (long) numeric.numbers().rows() * numeric.numbers().columns() > limit) {
            throw damaged();
        }
        return numeric.stored().get();
    }

    private SavedArray cell(long position) {
        if (position < 0 || position >= cells.size()) {
            throw damaged();
        }
        return cells.item().apply((int) position);
    }

    private int word(long at) {
        if (at > index.limit() - 4 || index.getInt((int) at) < 0) {
            throw damaged();
        }
        return index.getInt((int) at);
    }

    private int region(int number) {
        int start = word(8 + 4L * number);
        if (start > index.limit()) {
            throw damaged();
        }
        return start;
    }

    /** Where an item of a region starts. */
    private long item(int region, int number, int bytes) {
        long at = region(region) + (long) number * bytes;
        if (number < 1 || at + bytes > region(region + 1)) {
            throw damaged();
        }
        return at;
    }

    private String name(int number) {
        if (number < 1 || number > nameEnds.length) {
            throw damaged();
        }
        int start = number == 1 ? NAMES_START : nameEnds[number - 2] + 1;
        return StandardCharsets.ISO_8859_1
                .decode(index.slice(start, Math.min(nameEnds[number - 1] - start, LONGEST_NAME)))
                .toString();
    }

    /** Each list is padded to a multiple of 8 bytes. */
    private int[] listStarts(int region) {
        IntStream.Builder starts = IntStream.builder();
        for (long at = region(region); at < region(region + 1); at += (4 + 12L * word(at) + 7) / 8 * 8) {
            starts.add((int) at);
        }
        return starts.build().toArray();
    }

    private static BadInputException damaged() {
        return new BadInputException(
                "the data of this object are damaged, or in a layout that is not known; " + ObjectFields.EXPORT);
    }
}
