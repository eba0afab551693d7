/* A code's tables, and the steps of encoding and decoding. */
#include "bch.h"
#include "folding.h"

static size_t bytes_for(size_t bits) { return (bits + 7) / 8; }
static void flip_bit(uint8_t *bytes, size_t place) { bytes[place / 8] ^= 128 >> place % 8; }

static void *new_table(size_t bytes) {
    void *memory;
    return posix_memalign(&memory, 64, bytes) ? NULL : memset(memory, 0, bytes);
}

/* Each bit of the eight bytes leaves x times what the next one does. */
static void make_remainders(sb_bch *code, const uint8_t *generator) {
    const size_t chunks = code->chunks, r = code->parity_bits;
    uint8_t power[16 * 8 * SB_BCH_CHUNKS + 1] = {1};
    for (size_t bit = 0; bit < 64; bit++) {
        const uint8_t carry = power[0];
        const size_t value = (size_t)1 << bit % 8;
        sb_chunk *without = code->remainders + 256 * (7 - bit / 8) * chunks, *with = without + value * chunks;
        for (size_t i = 0; i < r; i++)
            if ((power[i] = power[i + 1] ^ (carry & generator[i + 1]))) flip_bit((uint8_t *)with, i);
        for (size_t c = chunks; c < value * chunks; c++) with[c] = without[c] ^ with[c % chunks];
    }
}

int sb_bch_init(sb_bch *code, const uint8_t *generator) {
    const sb_field *field = code->field;
    const size_t r = code->parity_bits, t = code->radius;
    const uint64_t period = field->q - 1, root = field->log[2];
    code->chunks = (r + 127) / 128;
    code->remainders = new_table(8 * 256 * code->chunks * sizeof(sb_chunk));
    code->logs = new_table((SB_TILE + 1) * (t + 1) * sizeof *code->logs);
    code->nibbles = new_table(4 * (t + 1) * SB_TILE);
    uint16_t *values = new_table(r * t * sizeof *values);
    int status = code->remainders && code->logs && code->nibbles && values ? SB_OK : SB_NO_MEMORY;
    if (!status) {
        make_remainders(code, generator);
        for (size_t i = 0; i <= SB_TILE; i++)
            for (size_t j = 0; j <= t; j++) {
                const uint16_t log = code->logs[i * (t + 1) + j] = (uint16_t)(root * i * j % period);
                for (size_t k = 0; k < 4 && i < SB_TILE; k++)
                    code->nibbles[(4 * j + k) * SB_TILE + i] = field->exp[log] >> 4 * k & 15;
            }
        for (size_t i = 0; i < r; i++)
            for (size_t j = 0; j < t; j++)
                values[i * t + j] = field->exp[root * (r - 1 - i) * (2 * j + 1) % period];
        status = sb_binary_matrix_init(&code->syndromes, values, r, t * sizeof *values, t * sizeof *values);
    }
    free(values);
    return status ? status : make_fold_powers(code, generator);
}

void sb_bch_clear(sb_bch *code) {
    sb_binary_matrix_clear(&code->syndromes);
    SB_FREE(code->remainders, code->powers, code->logs, code->nibbles);
}

/* Copy so many bits, and pad the last byte with zeros. */
static void copy_bits(uint8_t *target, const uint8_t *source, size_t bits) {
    memcpy(target, source, bytes_for(bits));
    if (bits % 8) target[bits / 8] &= (uint8_t)(0xff00 >> bits % 8);
}

/* The parity of the message that a block begins with.  `spare` has room for the message. */
static void find_parity(const sb_bch *code, sb_chunk *parity, const uint8_t *restrict block,
                        uint8_t *restrict spare) {
    size_t bytes = bytes_for(code->message_bits);
    const size_t lead = 8 * bytes - code->message_bits;
    if (lead) { /* zeros before a message do not matter */
        spare[0] = block[0] >> lead;
        for (size_t i = 1; i < bytes; i++) spare[i] = (uint8_t)((block[i - 1] << 8 | block[i]) >> lead);
    }
    const uint8_t *message = lead ? spare : block;
#if defined(__x86_64__)
    uint8_t folded[sizeof(sb_chunk) * SB_BCH_CHUNKS + 8];
    if (code->powers) {
        fold_message(code, folded, message, bytes);
        message = folded;
        bytes = folded_bytes(code);
    }
#endif
    SB_CHOOSE(code->field->simd, sb_bch_divide, sb_bch_divide_portable)(code, parity, message, bytes);
}

int sb_bch_encode(const sb_bch *code, const uint8_t *messages, uint8_t *blocks, size_t count, sb_poll *poll) {
    const size_t k = code->message_bits, bytes = bytes_for(k), last = bytes_for(k + code->parity_bits);
    for (; count--; messages += bytes, blocks += code->block_bytes) {
        sb_chunk chunks[SB_BCH_CHUNKS + 1];
        const uint8_t *parity = (const uint8_t *)chunks;
        chunks[code->chunks] = (sb_chunk){0};
        find_parity(code, chunks, messages, blocks);
        copy_bits(blocks, messages, k);
        memset(blocks + last, 0, code->block_bytes - last);
        if (k % 8) {
            blocks[k / 8] |= parity[0] >> k % 8;
            for (size_t i = 0; bytes + i < last; i++)
                blocks[bytes + i] = (uint8_t)((parity[i] << 8 | parity[i + 1]) >> k % 8);
        } else memcpy(blocks + bytes, parity, last - bytes);
        if (sb_interrupted(poll, bytes * code->chunks + 16)) return SB_INTERRUPTED;
    }
    return SB_OK;
}

/* Add a block's own parity to that of its message.  Returns whether anything is left. */
static int add_parity(const sb_bch *code, uint8_t *restrict remainder, const uint8_t *restrict block) {
    const size_t shift = code->message_bits % 8, r = code->parity_bits, last = (r - 1) / 8;
    const uint8_t *sent = block + code->message_bits / 8;
    const uint8_t after = shift + r > 8 * (last + 1) ? sent[last + 1] : 0;
    uint8_t any = remainder[last] ^=
        (uint8_t)((sent[last] << 8 | after) >> (8 - shift) & 0xff00 >> (r - 8 * last));
    for (size_t i = 0; i < last; i++)
        any |= remainder[i] ^= (uint8_t)((sent[i] << 8 | sent[i + 1]) >> (8 - shift));
    return any != 0;
}

/* Berlekamp's algorithm for binary words, which skips the even steps.  From the syndromes at the odd powers
 * it finds the logarithms of the product of 1 - X z, and returns its degree, or more than the radius. */
static size_t find_binary_locator(const sb_bch *code, uint32_t *logs, const uint16_t *odd) {
    const uint32_t *log = code->field->log, period = (uint32_t)code->field->q - 1;
    const uint16_t *exp = code->field->exp;
    uint32_t syndromes[2 * SB_BCH_RADIUS], buffers[2][SB_BCH_RADIUS + 1], *earlier = buffers[0],
                                                                          *spare = buffers[1];
    uint32_t earlier_discrepancy = 0; /* all these are logarithms */
    size_t degree = 0, earlier_degree = 0, shift = 1;
    for (size_t j = 1; j < 2 * code->radius; j++)
        syndromes[j] = log[j % 2 ? odd[j / 2] : exp[2 * syndromes[j / 2]]];
    for (size_t i = 1; i <= code->radius; i++) logs[i] = log[0];
    logs[0] = earlier[0] = 0;
    for (size_t j = 1; j < 2 * code->radius; j += 2, shift += 2) {
        uint16_t discrepancy = 0;
        for (size_t i = 0; i <= degree; i++) discrepancy ^= exp[logs[i] + syndromes[j - i]];
        if (!discrepancy) continue;
        const size_t span = earlier_degree + shift;
        if (span > code->radius) return span;
        if (span > degree) memcpy(spare, logs, (degree + 1) * sizeof *logs);
        uint32_t scale = log[discrepancy] + period - earlier_discrepancy;
        if (scale >= period) scale -= period;
        for (size_t i = 0; i <= earlier_degree; i++)
            logs[shift + i] = log[exp[logs[shift + i]] ^ exp[scale + earlier[i]]];
        if (span > degree) {
            uint32_t *old = earlier;
            earlier = spare;
            spare = old;
            earlier_degree = degree;
            earlier_discrepancy = log[discrepancy];
            degree = span;
            shift = 0;
        }
    }
    return degree;
}

/* The logarithm of a product with a nonzero element. */
static uint32_t add_logs(uint32_t log, uint32_t other, uint32_t period) {
    const uint32_t sum = log + other;
    return log >= period ? log : sum >= period ? sum - period : sum;
}

/* If a^i is a root, divide it out.  There, the quotient's term of degree j is the sum of those up to j. */
static int remove_root(const sb_bch *code, uint32_t *logs, size_t degree, size_t i) {
    const sb_field *field = code->field;
    const uint32_t period = (uint32_t)field->q - 1;
    const uint16_t *powers = code->logs + i * (code->radius + 1);
    uint16_t sums[SB_BCH_RADIUS + 1], sum = 0;
    for (size_t j = 0; j <= degree; j++) sums[j] = sum ^= field->exp[logs[j] + powers[j]];
    if (sum) return 0;
    for (size_t j = 0; j < degree; j++) logs[j] = add_logs(field->log[sums[j]], period - powers[j], period);
    return 1;
}

/* List the places whose locators X belong to that product.  Returns whether each X has a place of its own. */
static int search_places(const sb_bch *code, size_t *places, const uint32_t *locator, size_t degree) {
    const sb_field *field = code->field;
    const size_t n = code->message_bits + code->parity_bits;
    const uint32_t period = (uint32_t)field->q - 1;
    const uint16_t *giant = code->logs + SB_TILE * (code->radius + 1);
    sb_bch_sieve *sift = field->kind == SB_BINARY16 ? SB_CHOOSE(field->simd, sb_bch_sift, NULL) : NULL;
    uint32_t logs[SB_BCH_RADIUS + 1]; /* of the reciprocal polynomial, at a^start x */
    for (size_t j = 0; j <= degree; j++) logs[j] = locator[degree - j];
    if (locator[degree] >= period) return 0;
    for (size_t start = 0; start < n && degree; start += SB_TILE) {
        if (degree == 1 && field->log[2] == 1) { /* the last root's exponent is its logarithm */
            const size_t exponent = start + add_logs(logs[0], period - logs[1], period);
            *places = n - 1 - exponent;
            return exponent < n;
        }
        uint64_t candidates[SB_TILE / 64];
        memset(candidates, 255, sizeof candidates);
        if (sift) sift(code, candidates, logs, degree);
        unsigned parts = 0;
        for (size_t part = 0; part < SB_TILE / 64; part++) parts |= (unsigned)(candidates[part] != 0) << part;
        while (parts) {
            const size_t part = (size_t)__builtin_ctz(parts),
                         i = 64 * part + (size_t)__builtin_ctzll(candidates[part]);
            parts ^= (unsigned)!(candidates[part] &= candidates[part] - 1) << part;
            if (start + i >= n || !remove_root(code, logs, degree, i)) continue;
            *places++ = n - 1 - start - i;
            degree--;
        }
        for (size_t j = 0; j <= degree; j++) logs[j] = add_logs(logs[j], giant[j], period);
    }
    return !degree;
}

int sb_bch_decode(const sb_bch *code, const uint8_t *blocks, uint8_t *results, size_t bits, size_t count,
                  int32_t *changed, sb_poll *poll) {
    for (; count--; blocks += code->block_bytes, results += bytes_for(bits), changed++) {
        sb_chunk chunks[SB_BCH_CHUNKS];
        uint8_t *remainder = (uint8_t *)chunks, flags[8 * sizeof chunks];
        uint16_t syndromes[SB_BCH_RADIUS];
        uint32_t locator[SB_BCH_RADIUS + 1];
        size_t places[SB_BCH_RADIUS + 1];
        if (sb_interrupted(poll, code->block_bytes * code->chunks + 16)) return SB_INTERRUPTED;
        find_parity(code, chunks, blocks, results);
        copy_bits(results, blocks, bits);
        *changed = 0;
        if (!add_parity(code, remainder, blocks)) continue;
        for (size_t i = 0; i < bytes_for(code->parity_bits); i++)
            for (size_t k = 0; k < 8; k++) flags[8 * i + k] = remainder[i] >> (7 - k) & 1;
        SB_TRY(sb_binary_product(&code->syndromes, syndromes, flags, poll));
        const size_t degree = find_binary_locator(code, locator, syndromes);
        const int is_found = degree <= code->radius && search_places(code, places, locator, degree);
        *changed = is_found ? (int32_t)degree : -1;
        for (size_t i = 0; is_found && i < degree; i++)
            if (places[i] < bits) flip_bit(results, places[i]);
        poll->work += 8 * code->block_bytes * code->radius;
    }
    return SB_OK;
}
