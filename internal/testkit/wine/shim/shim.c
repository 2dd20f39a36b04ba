/*
 * Makes Wine 8 answer a Go program as Windows does. It is built as bcryptprimitives.dll,
 * which Wine 8 lacks and which Go's runtime loads before anything else runs.
 *
 * Go finds the system's functions through GetProcAddress. So the program's import of that
 * one function is replaced, and hands out the functions below in place of Wine's.
 */
#include <windows.h>
#include <bcrypt.h>
#include <string.h>
#include <winternl.h>

/* The source of Go's random bytes. */
__declspec(dllexport) BOOL WINAPI ProcessPrng(PBYTE buffer, SIZE_T length) {
    return length <= MAXDWORD && BCryptGenRandom(NULL, buffer, (ULONG)length, BCRYPT_USE_SYSTEM_PREFERRED_RNG) == 0;
}

/* Windows refuses a link to a user who is not in Developer Mode. Wine makes none, and reports success. */
static BOOLEAN WINAPI create_symbolic_link(LPCWSTR link, LPCWSTR target, DWORD flags) {
    SetLastError(ERROR_PRIVILEGE_NOT_HELD);
    return FALSE;
}

/* os.RemoveAll tries an older way of deleting when told that the newer is not supported, as on a FAT disk. */
static NTSTATUS NTAPI set_information(
    HANDLE file, PIO_STATUS_BLOCK io, PVOID data, ULONG length, FILE_INFORMATION_CLASS class) {
    const NTSTATUS not_implemented = 0xC0000002, not_supported = 0xC00000BB;
    NTSTATUS status = NtSetInformationFile(file, io, data, length, class);
    return status == not_implemented ? not_supported : status;
}

static FARPROC WINAPI get_proc_address(HMODULE module, LPCSTR name) {
    BOOL is_ordinal = IS_INTRESOURCE(name);
    if (!is_ordinal && strcmp(name, "CreateSymbolicLinkW") == 0) {
        return (FARPROC)create_symbolic_link;
    }
    if (!is_ordinal && strcmp(name, "NtSetInformationFile") == 0) {
        return (FARPROC)set_information;
    }
    return GetProcAddress(module, name);
}

/* Replaces a function in the program's table of imports, which Go's linker leaves writable. */
static void replace_import(void *function, void *replacement) {
    BYTE *program = (BYTE *)GetModuleHandleW(NULL);
    IMAGE_NT_HEADERS *headers = (IMAGE_NT_HEADERS *)(program + ((IMAGE_DOS_HEADER *)program)->e_lfanew);
    IMAGE_DATA_DIRECTORY table = headers->OptionalHeader.DataDirectory[IMAGE_DIRECTORY_ENTRY_IAT];
    void **imports = (void **)(program + table.VirtualAddress);
    for (size_t i = 0; i < table.Size / sizeof *imports; i++) {
        if (imports[i] == function) {
            imports[i] = replacement;
        }
    }
}

BOOL WINAPI DllMain(HINSTANCE library, DWORD reason, LPVOID reserved) {
    if (reason == DLL_PROCESS_ATTACH) {
        replace_import(GetProcAddress(GetModuleHandleW(L"kernel32.dll"), "GetProcAddress"), get_proc_address);
    }
    return TRUE;
}
