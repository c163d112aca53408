// Uses a codec as an Arduino sketch does: from C++, with the source compiled as C.
#include "codec.h"

static codec_decoder work;
static uint8_t message[CODEC_MESSAGE_LEN], codeword[CODEC_CODEWORD_LEN];

int main()
{
    codec_encode(codeword, message);
    return codec_decode(&work, message, codeword + 1, sizeof codeword - 1) != 1;
}
