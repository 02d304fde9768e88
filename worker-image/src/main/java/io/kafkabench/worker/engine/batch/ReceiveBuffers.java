package io.kafkabench.worker.engine.batch;

import java.nio.ByteBuffer;
import java.util.ArrayDeque;
import org.apache.kafka.common.memory.MemoryPool;

/** Reuses direct buffers for large responses, which saves each fetch an allocation and a copy. Not thread-safe. */
final class ReceiveBuffers implements MemoryPool {
    private static final int SMALL_BYTES = 32 * 1024;

    private final ArrayDeque<ByteBuffer> free = new ArrayDeque<>();

    @Override
    public ByteBuffer tryAllocate(int bytes) {
        if (bytes < SMALL_BYTES) {
            return ByteBuffer.allocate(bytes);
        }
        ByteBuffer buffer = free.pollLast();
        // A buffer that is too small is dropped, so the pool never holds more than were in use at once.
        return (buffer == null || buffer.capacity() < bytes ? ByteBuffer.allocateDirect(bytes + bytes / 4) : buffer)
                .clear()
                .limit(bytes);
    }

    @Override
    public void release(ByteBuffer buffer) {
        if (buffer.isDirect()) {
            free.addLast(buffer);
        }
    }

    @Override
    public long size() {
        return Long.MAX_VALUE;
    }

    @Override
    public long availableMemory() {
        return Long.MAX_VALUE;
    }

    @Override
    public boolean isOutOfMemory() {
        return false;
    }
}
