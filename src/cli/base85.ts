/** The code of the character for the digit 0. The others follow it, up to "|". */
const FIRST_CODE = 40;

/**
 * Encodes each four bytes as five digits, the least first, which is a sixteenth shorter than base 64. The bytes are padded
 * with zeros. "<" could end an HTML script element, so "~" stands in for it.
 */
export function toBase85(bytes: Uint8Array): string {
  const padded = Buffer.concat([bytes], 4 * Math.ceil(bytes.length / 4));
  const digits = Buffer.alloc((5 * padded.length) / 4);
  for (let at = 0; at < digits.length; at++) {
    const word = padded.readUInt32LE(4 * Math.floor(at / 5));
    digits[at] = FIRST_CODE + (Math.floor(word / 85 ** (at % 5)) % 85);
  }
  return digits.toString("latin1").replaceAll("<", "~");
}

/** The source of a function for a page, which decodes that text to `length` bytes. */
export const FROM_BASE_85 = `(text,length)=>{const digits=text.replaceAll("~","<"),words=new DataView(new ArrayBuffer(digits.length/5*4));
for(let at=0;at<digits.length/5;at++)words.setUint32(4*at,[4,3,2,1,0].reduce((word,k)=>85*word+digits.charCodeAt(5*at+k)-${FIRST_CODE},0),true);
return new Uint8Array(words.buffer,0,length)}`;
