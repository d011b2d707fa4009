// Keeps zod within the page's security policy.
import * as z from 'zod';

// zod would try `new Function` as each schema is made, which the page's security policy forbids.
z.config({ jitless: true });
